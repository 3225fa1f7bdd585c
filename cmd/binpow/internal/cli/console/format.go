package console

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
	"github.com/binpow/binpow/exact"
)

// A Format is a value of --format.
type Format string

// The formats that many subcommands have. Others are declared where they are used.
const (
	FormatDecimal Format = "dec"
	FormatHex     Format = "hex"
	FormatJSON    Format = "json"
	FormatText    Format = "text"
)

// AddFormatFlag gives cmd a --format with the given choices, of which the first is the default.
func AddFormatFlag(cmd *cobra.Command, choices ...Format) *Choice[Format] {
	return AddChoiceFlag(cmd, "format", "how to print the result", choices[0], choices...)
}

// Integer writes x so that the command can read it again. JSON takes the decimal form as a string,
// since most of its readers would round a long number.
func (f Format) Integer(x *big.Int) string {
	if f == FormatHex {
		return fmt.Sprintf("%#x", x)
	}
	return exact.Decimal(x)
}

// Word is [Format.Integer] for a number of 64 bits.
func (f Format) Word(x uint64) string {
	if f == FormatHex {
		return "0x" + strconv.FormatUint(x, 16)
	}
	return strconv.FormatUint(x, 10)
}

// Fraction writes x as an integer if it is one, and otherwise as numerator/denominator.
func (f Format) Fraction(x *big.Rat) string {
	if x.IsInt() {
		return f.Integer(x.Num())
	}
	return f.Integer(x.Num()) + "/" + f.Integer(x.Denom())
}

// PrintResult prints the one result of a command, on a line or as {"result": "..."}.
func (f Format) PrintResult(w io.Writer, result string) error {
	if f == FormatJSON {
		return json.NewEncoder(w).Encode(map[string]string{"result": result})
	}
	_, err := fmt.Fprintln(w, result)
	return err
}

// PrintInteger prints the result of compute, and shows its progress until then.
func (con *Console) PrintInteger(ctx context.Context, f Format, compute func(notation.Progress) (*big.Int, error)) error {
	var text string
	err := con.WithProgress(ctx, func(progress notation.Progress) error {
		x, err := compute(progress)
		if err == nil {
			text = f.Integer(x)
		}
		return err
	})
	if err != nil {
		return err
	}
	return f.PrintResult(con.Out, text)
}
