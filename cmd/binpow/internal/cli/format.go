package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/exact"
)

// A format is a value of --format.
type format string

const (
	formatDecimal format = "dec"
	formatHex     format = "hex"
	formatJSON    format = "json"
	formatText    format = "text"
)

// addFormatFlag gives cmd a --format with the given choices, of which the first is the default.
func addFormatFlag(cmd *cobra.Command, choices ...format) *choiceFlag[format] {
	return addChoiceFlag(cmd, "format", "how to print the result", choices[0], choices...)
}

// integer writes x so that the command can read it again. JSON takes the decimal form as a string,
// since most of its readers would round a long number.
func (f format) integer(x *big.Int) string {
	if f == formatHex {
		return fmt.Sprintf("%#x", x)
	}
	return exact.Decimal(x)
}

// word is integer for one word.
func (f format) word(x uint64) string {
	if f == formatHex {
		return "0x" + strconv.FormatUint(x, 16)
	}
	return strconv.FormatUint(x, 10)
}

// fraction writes x as an integer if it is one, and otherwise as numerator/denominator.
func (f format) fraction(x *big.Rat) string {
	if x.IsInt() {
		return f.integer(x.Num())
	}
	return f.integer(x.Num()) + "/" + f.integer(x.Denom())
}

// printResult prints the one result of a command, on a line or as {"result": "..."}.
func (f format) printResult(w io.Writer, result string) error {
	if f == formatJSON {
		return json.NewEncoder(w).Encode(map[string]string{"result": result})
	}
	_, err := fmt.Fprintln(w, result)
	return err
}
