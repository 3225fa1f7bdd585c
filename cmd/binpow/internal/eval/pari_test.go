package eval

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/binpow/binpow/internal/radix"
	"github.com/binpow/binpow/internal/test/testenv"
	"github.com/binpow/binpow/internal/test/testnum"
	"github.com/binpow/binpow/modexp"
)

// A pariCase is a line of PARI/GP, and our way to the same text.
type pariCase struct {
	text, gp string
	ours     func(*Expr) (string, error)
}

func againstPARI(t *testing.T, definitions string, next func(testnum.Source) pariCase) {
	src, cases := testnum.New(1), make([]pariCase, 500)
	if testing.Short() {
		cases = cases[:50]
	}
	var script strings.Builder
	script.WriteString(definitions + "\n")
	for i := range cases {
		cases[i] = next(src)
		script.WriteString("print(" + cases[i].gp + ")\n")
	}
	for i, want := range testenv.PARI(t, script.String(), len(cases)) {
		e, err := Parser{Decimals: true}.Parse("the number", cases[i].text)
		var got string
		if err == nil && cases[i].ours != nil {
			got, err = cases[i].ours(e)
		} else if err == nil {
			var a Answer
			a, err = e.Answer(t.Context(), nil, Options{})
			got = a.Num.String()
		}
		if errors.Is(err, modexp.ErrNoRoot) || errors.Is(err, modexp.ErrNoInverse) {
			got, err = "none", nil
		}
		if err != nil || got != want {
			t.Errorf("%s = %s, %v; PARI has %s", cases[i].text, got, err, want)
		}
	}
}

// sharing returns a modulus below 2^bits that often has high powers of small primes, as bases do.
func sharing(src testnum.Source, bits int) string {
	if src.IntN(3) == 0 {
		return src.Exactly(1 + src.IntN(bits)).String()
	}
	return fmt.Sprintf("2^%d*3^%d*5^%d*%v", src.IntN(bits/3), src.IntN(bits/8), src.IntN(bits/16), src.Exactly(1+src.IntN(bits/3)))
}

// The script goes by Euler's function, and keeps an exponent exact until it reaches 1000.
const pariTower = `
capped(v) = if(#v == 0, 1, my(e = capped(v[2..#v])); min(v[1]^e, 1000));
tower(v, m) = if(m == 1, 0, #v == 0, 1, my(rest = v[2..#v], e = capped(rest), f = eulerphi(m)); \
  lift(Mod(v[1], m)^if(e < 1000, e, tower(rest, f) + 1000*f)));`

func TestTowersAgainstPARI(t *testing.T) {
	againstPARI(t, pariTower, func(src testnum.Source) pariCase {
		floors, m := make([]string, 2+src.IntN(6)), sharing(src, 64)
		for i := range floors {
			floors[i] = fmt.Sprint(src.IntN(2+src.IntN(40)) + src.IntN(8)/7*src.IntN(1e9))
		}
		switch height := src.IntN(90); src.IntN(4) {
		case 0:
			return pariCase{text: fmt.Sprintf("%s↑↑%d mod %s", floors[0], height, m), gp: fmt.Sprintf("tower(vector(%d, i, %s), %s)", height, floors[0], m)}
		case 1:
			return pariCase{"2+" + strings.Join(floors, "^"), fmt.Sprintf(`(2 + tower([%s], 10^30)) %% 10^30`, strings.Join(floors, ",")), func(e *Expr) (string, error) {
				digits, err := e.Last(t.Context(), nil, 30)
				return strings.TrimLeft(digits, "0"), err
			}}
		}
		return pariCase{text: strings.Join(floors, "^") + " mod " + m, gp: fmt.Sprintf("tower([%s], %s)", strings.Join(floors, ","), m)}
	})
}

func TestRootsAgainstPARI(t *testing.T) {
	const definitions = `
bytrial(x, k, m) = for(r = 0, m - 1, if(Mod(r, m)^k == x, return(r))); "none";
byfield(x, k, p) = my(z, r); if(!ispower(Mod(x, p), k), return("none")); r = sqrtn(Mod(x, p), k, &z); vecmin(vector(k, i, lift(r*z^i)));`
	againstPARI(t, definitions, func(src testnum.Source) pariCase {
		k, m, method := 2+src.IntN(1+src.IntN(30)), sharing(src, 16), "bytrial"
		if src.IntN(2) == 0 {
			step := src.Exactly(8 + src.IntN(100))
			step.Lsh(step, 1+src.UintN(30)).Mul(step, big.NewInt(int64(k*k)))
			p := testnum.Plus(step, 1)
			for !p.ProbablyPrime(0) {
				p.Add(p, step)
			}
			m, method = p.String(), "byfield"
		}
		x := fmt.Sprintf("(%d^%d)", 1+src.IntN(1e6), []int{1, k}[src.IntN(2)])
		return pariCase{text: fmt.Sprintf("%s^(1/%d) mod %s", x, k, m), gp: fmt.Sprintf("%s(%s, %d, %s)", method, x, k, m)}
	})
}

func TestQuotientsAgainstPARI(t *testing.T) {
	againstPARI(t, `residue(x, m) = if(gcd(denominator(x), m) > 1, "none", lift(Mod(x, m)));`, func(src testnum.Source) pariCase {
		x := fmt.Sprintf("(%d^%d - %d)/%d", 1+src.IntN(12), src.IntN(4000), src.IntN(2), 1+src.IntN(24))
		x = []string{x, x + "/-6", "(" + x + ")^3 + 1/2", "5/(7*" + x + " + 100)"}[src.IntN(4)]
		m := sharing(src, 40)
		return pariCase{text: x + " mod " + m, gp: fmt.Sprintf("residue(%s, %s)", x, m)}
	})
}

// A tie is settled on the exact fraction, and anything too long for that on 300 digits.
const pariDigits = `
default(realprecision, 300);
nearest(x) = my(f = floor(x)); f + (x - f > 1/2 || (x - f == 1/2 && f % 2));
lead(x, d, cut) = my(e = floor(log(abs(x))/log(10) + 10^-200) + 1, m = abs(x)*if(type(x) == "t_REAL", 10., 10)^(d - e)); \
  m = if(cut, floor(m), nearest(m)); if(m == 10^d, e++); Str(x < 0, " ", m/10^valuation(m, 10), " ", e);`

func TestRealsAgainstPARI(t *testing.T) {
	againstPARI(t, pariDigits, func(src testnum.Source) pariCase {
		decimal := func(most int) (text, fraction string) {
			places := 1 + src.IntN(1+src.IntN(12))
			whole, part := src.IntN(most), 1+src.Int64N(radix.Power(10, places).Int64()-1)
			return fmt.Sprintf("%d.%0*d", whole, places, part), fmt.Sprintf("(%d + %d/10^%d)", whole, part, places)
		}
		base, exactBase := decimal(1 + src.IntN(3)*src.IntN(50))
		other, exactOther := decimal(20)
		var text, gp string
		switch small, large := src.IntN(41)-10, src.Int64N(1<<src.IntN(40)); src.IntN(4) {
		case 0:
			text, gp = fmt.Sprintf("(-%s)^%d", base, small), fmt.Sprintf("(-%s)^%d", exactBase, small)
		case 1:
			text, gp = fmt.Sprintf("%s^%d", base, large+100), fmt.Sprintf("(1.*%s)^%d", exactBase, large+100)
		case 2:
			text, gp = fmt.Sprintf("%s^-%s", base, other), fmt.Sprintf("exp(-%s*log(%s))", exactOther, exactBase)
		default:
			text, gp = fmt.Sprintf("1000*(1 + %s/12)^%d - %s", base, small, other), fmt.Sprintf("1000*(1 + %s/12)^%d - %s", exactBase, small, exactOther)
		}
		digits, cut := 1+src.IntN(1<<src.IntN(7)), src.IntN(2)
		return pariCase{text, fmt.Sprintf("lead(%s, %d, %d)", gp, digits, cut), func(e *Expr) (string, error) {
			d, err := newEvaluator(t.Context(), nil).leading(e, digits, cut == 0)
			return fmt.Sprint(map[bool]int{true: 1}[d.Negative], " ", d.Digits, " ", d.Point), err
		}}
	})
}
