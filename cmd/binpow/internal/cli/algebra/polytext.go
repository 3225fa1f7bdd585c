package algebra

import (
	"context"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
	"github.com/binpow/binpow/cmd/binpow/internal/notation"
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/mod64"
)

// The limits on a polynomial. A file has room for a list of that many words.
const (
	maxPolyDegree = 1 << 22
	maxPolyMiB    = 128
)

// The ways to write a polynomial.
const (
	polyTerms console.Format = "terms" // x^3 + x + 1
	polyList  console.Format = "list"  // 1 1 0 1
	polyBits  console.Format = "bits"  // 0xb, only mod 2
)

var (
	bitString    = regexp.MustCompile(`^0([xX][0-9a-fA-F_]+|[bB][01_]+)$`)
	superscripts = strings.NewReplacer("⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
	// A degree is one number or is in brackets, so that x^2*3 is not taken for x^6.
	degreeSuffix = regexp.MustCompile(`^(?:(?:\^|\*\*)\s*(\d[\d_e]*|\([^()]*\))|([⁰¹²³⁴⁵⁶⁷⁸⁹]+))$`)
)

func degreeLimit(role string) error {
	return fmt.Errorf("the degree of %s passes the limit of 2^22; give a lower one", role)
}

// parsePoly returns the coefficients mod m that text gives, and the way that it is written.
func parsePoly(ctx context.Context, role, text string, m uint64) (g []uint64, form console.Format, err error) {
	add := func(c *big.Int) error {
		if len(g) > maxPolyDegree {
			return degreeLimit(role)
		}
		g = append(g, mod64.ReduceBig(c, m))
		return nil
	}
	switch text = strings.TrimSpace(text); {
	case m == 2 && bitString.MatchString(text):
		g, err = parseBits(ctx, role, text)
		return g, polyBits, err
	case indexVariable(text) >= 0:
		g, err = parseTerms(ctx, role, text, m)
		return g, polyTerms, err
	case !strings.Contains(text, ","): // Beside semicolons, a comma could be a decimal point.
		text = strings.ReplaceAll(text, ";", ",")
	}
	if err = console.SplitList(ctx, role, text, add); err == nil && len(g) == 0 {
		err = fmt.Errorf("%s is empty; write it as 'x^3 + 2x + 1', or as the list 1,2,0,1", role)
	}
	if len(g) == 1 && text[0] != '[' {
		return g, polyTerms, err
	}
	return g, polyList, err
}

func parseBits(ctx context.Context, role, text string) ([]uint64, error) {
	x, err := notation.ParseInt(ctx, new(big.Int), role, text)
	if err != nil {
		return nil, err
	}
	if x.BitLen()-1 > maxPolyDegree {
		return nil, degreeLimit(role)
	}
	g := make([]uint64, max(x.BitLen(), 1))
	for i := range g {
		g[i] = uint64(x.Bit(i))
	}
	return g, nil
}

// indexVariable returns the place of the first x that does not mark a hex number, or -1.
func indexVariable(text string) int {
	for i, c := range text {
		if c != 'x' && c != 'X' {
			continue
		}
		if !strings.HasSuffix(text[:i], "0") || i+1 == len(text) || !unicode.Is(unicode.ASCII_Hex_Digit, rune(text[i+1])) {
			return i
		}
	}
	return -1
}

// parseTerms reads a sum of terms, in any order. Those of one degree add up.
func parseTerms(ctx context.Context, role, text string, m uint64) ([]uint64, error) {
	var g []uint64
	r := arith.NewReducer(m)
	text = strings.ReplaceAll(text, "−", "-")
	for count := 1; text != ""; count++ {
		rest := strings.TrimLeft(text, "+- \t\r\n")
		negative := strings.Count(text[:len(text)-len(rest)], "-")%2 == 1
		end := termEnd(rest)
		c, degree, err := parseTerm(ctx, fmt.Sprintf("term %d of %s", count, role), strings.TrimSpace(rest[:end]))
		if err != nil {
			return nil, err
		}
		if negative {
			c.Neg(c)
		}
		g = append(g, make([]uint64, max(degree+1-len(g), 0))...)
		g[degree] = r.Add(g[degree], mod64.ReduceBig(c, m))
		text = rest[end:]
	}
	return g, nil
}

// termEnd returns the place of the first sign outside brackets, or the length of text.
func termEnd(text string) int {
	depth := 0
	for i, c := range text {
		switch {
		case c == '(':
			depth++
		case c == ')':
			depth--
		case depth == 0 && (c == '+' || c == '-'):
			return i
		}
	}
	return len(text)
}

// parseTerm reads 5, x, 5x, 5*x^3 or x³.
func parseTerm(ctx context.Context, role, text string) (c *big.Int, degree int, err error) {
	if text == "" {
		return nil, 0, fmt.Errorf("%s is missing; write it, or remove the last sign", role)
	}
	c = big.NewInt(1)
	if i := indexVariable(text); i >= 0 {
		if degree, err = parseDegree(ctx, role, text, strings.TrimSpace(text[i+1:])); err != nil || i == 0 {
			return c, degree, err
		}
		text = strings.TrimSuffix(strings.TrimSpace(text[:i]), "*")
	}
	c, err = notation.ParseInt(ctx, c, "the coefficient of "+role, text)
	return c, degree, err
}

// parseDegree reads what follows the x of a term.
func parseDegree(ctx context.Context, role, term, suffix string) (int, error) {
	if suffix == "" {
		return 1, nil
	}
	match := degreeSuffix.FindStringSubmatch(suffix)
	if match == nil {
		return 0, fmt.Errorf("%s, %s, cannot be read; write a sum of terms such as 5x^3, with no degree below 0", role, notation.Quote(term))
	}
	e, err := notation.Parser{}.Parse("the degree of "+role, match[1]+superscripts.Replace(match[2]))
	if err != nil {
		return 0, err
	}
	n, fits, err := console.IntWithin(ctx, e, 64)
	switch {
	case err != nil:
		return 0, err
	case fits && n.Sign() < 0:
		return 0, fmt.Errorf("the degree of %s is negative; give one from 0 up", role)
	case !fits || n.Cmp(big.NewInt(maxPolyDegree)) > 0:
		return 0, degreeLimit(role)
	}
	return int(n.Int64()), nil
}

// formatPoly writes g so that parsePoly can read it again.
func formatPoly(g []uint64, form console.Format) string {
	var parts []string
	separator := " "
	switch form {
	case polyBits:
		packed := make([]byte, (len(g)+7)/8)
		for i, c := range g {
			packed[len(packed)-1-i/8] |= byte(c&1) << (i % 8)
		}
		return console.FormatHex.Integer(new(big.Int).SetBytes(packed))
	case polyList:
		parts = decimalWords(g)
	default:
		separator = " + "
		for i, c := range slices.Backward(g) {
			if c != 0 {
				parts = append(parts, formatTerm(c, i))
			}
		}
	}
	if len(parts) == 0 {
		return "0"
	}
	return strings.Join(parts, separator)
}

func formatTerm(c uint64, degree int) (text string) {
	if c != 1 || degree == 0 {
		text = strconv.FormatUint(c, 10)
	}
	switch degree {
	case 0:
		return text
	case 1:
		return text + "x"
	}
	return text + "x^" + strconv.Itoa(degree)
}

func decimalWords(g []uint64) []string {
	words := make([]string, len(g))
	for i, c := range g {
		words[i] = strconv.FormatUint(c, 10)
	}
	return words
}
