package cli

import (
	"encoding/json"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
	"github.com/binpow/binpow/modexp"
)

func newVersion(con *console.Console) *cobra.Command {
	cmd := &cobra.Command{
		Use:               "version",
		Short:             "Print the version and the kernel in use",
		Args:              console.OperandCount(0, 0),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	f := console.AddFormatFlag(cmd, console.FormatText, console.FormatJSON)
	cmd.RunE = func(*cobra.Command, []string) error {
		if f.Value == console.FormatJSON {
			return json.NewEncoder(con.Out).Encode(readVersion())
		}
		_, err := fmt.Fprint(con.Out, readVersion())
		return err
	}
	return cmd
}

// A version is what a report of a fault or a timing needs to say about this binary.
type version struct {
	Version  string `json:"version"`
	Kernel   string `json:"kernel"`
	Go       string `json:"go"`
	Platform string `json:"platform"`
}

// readVersion takes the version from the go command, which stamps a tag or a commit into the binary.
func readVersion() version {
	v := version{"(devel)", modexp.Kernel(), runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		v.Version = info.Main.Version
	}
	return v
}

func (v version) String() string {
	return fmt.Sprintf("binpow %s\nkernel: %s\nbuilt with %s for %s\n", v.Version, v.Kernel, v.Go, v.Platform)
}
