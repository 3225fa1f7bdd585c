package explain

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// leastDigits is the length of the largest word, which is never abridged.
const leastDigits = 20

// shorten abridges the digits that end a number or a fraction, if there are more than most.
func shorten(number string, most int) string {
	const ends = 6
	start := strings.LastIndexAny(number, "-/") + 1
	digits := len(number) - start
	if most == 0 || digits <= most {
		return number
	}
	return fmt.Sprintf("%s…%s[%d]", number[:start+ends], number[len(number)-ends:], digits)
}

// brief writes x for a message, where no note explains the short form.
func brief(x *big.Int) string {
	return strings.NewReplacer("[", " (", "]", " digits)").Replace(shorten(x.String(), 2*leastDigits))
}

// grouped writes a count with commas between the thousands.
func grouped(n uint64) string { return groupDigits(strconv.FormatUint(n, 10)) }

// groupDigits is grouped for a count in decimal. It leaves an abridged one alone.
func groupDigits(digits string) string {
	if len(digits) <= 3 || len(digits) > 2*leastDigits || strings.Contains(digits, "…") {
		return digits
	}
	return groupDigits(digits[:len(digits)-3]) + "," + digits[len(digits)-3:]
}

// counted writes a count and its noun: "1 step", "2,305 steps".
func counted(n uint64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

// factor brackets a value that would be misread next to an operator.
func factor(value string) string {
	if strings.HasPrefix(value, "-") || strings.Contains(value, "/") {
		return "(" + value + ")"
	}
	return value
}

func times(x, y string) string { return factor(x) + " · " + factor(y) }

func raise(value, exp string) string {
	if strings.Contains(value, "^") {
		return "(" + value + ")^" + exp
	}
	return factor(value) + "^" + exp
}

// sum joins terms with plus signs, or with minus signs where they are negative.
func sum(terms ...string) string { return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ") }

// equals is the sign between two values that are the same, under the modulus if there is one.
func equals(modular bool) string {
	if modular {
		return " ≡ "
	}
	return " = "
}
