package cli

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestProtectOperands(t *testing.T) {
	leaf := &cobra.Command{Use: "test"}
	leaf.Flags().StringP("out", "o", "", "")
	leaf.Flags().BoolP("quiet", "q", false, "")
	group := &cobra.Command{Use: "prime"}
	group.PersistentFlags().StringP("mod", "m", "", "")
	group.AddCommand(leaf)
	root := &cobra.Command{Use: "binpow"}
	root.AddCommand(group)

	for line, want := range map[string]string{
		"-3 - -(2) -@f -ffdhe2048":       "-- -3 - -(2) -@f -ffdhe2048",
		"3 prime":                        "-- 3 prime",
		"-- prime -h":                    "-- prime -h",
		"prime test -3 --mod -7 -5":      "prime test --mod -7 -- -3 -5",
		"prime --mod test test -3":       "prime test --mod test -- -3",
		"prime test --mod=-7 --quiet -3": "prime test --mod=-7 --quiet -- -3",
		"prime test -m -7 -q -3":         "prime test -m -7 -q -- -3",
		"prime test -qo -1 -2":           "prime test -qo -1 -- -2",
		"prime test -m7 -2":              "prime test -m7 -- -2",
		"prime test -3 --mod":            "prime test --mod",
	} {
		if got := strings.Join(protectOperands(root, strings.Fields(line)), " "); got != want {
			t.Errorf("%s: got %s, want %s", line, got, want)
		}
	}
}
