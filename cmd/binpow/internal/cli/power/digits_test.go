package power_test

import (
	"testing"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/clitest"
)

func TestDigits(t *testing.T) {
	clitest.Check(t, []clitest.Case{
		{"2 100 --digits", "", 0, "31", ""},
		{"9^9^9 --digits", "", 0, "369693100", ""},
		{"-10 1e30 --digits --format json", "", 0, `{"result":"1000000000000000000000000000001"}`, ""},
		{"10^50-1 --digits", "", 0, "50", ""},
		{"7 100 13 --digits", "", 0, "1", ""},
		{"2 -3 --digits", "", 2, "", "makes a fraction"},
		{"0 -3 --digits", "", 1, "", "divides by zero"},
		{"2 2^5000 --digits", "", 2, "", "4096 bits"},
		{"2 3 5 --digits --secret", "", 2, "", "not both"},
	})
}
