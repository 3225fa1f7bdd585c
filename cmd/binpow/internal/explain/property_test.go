package explain

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// An oracle recomputes what a trace claims with math/big, from its text alone.
type oracle struct {
	*testing.T
	Problem
}

// reduce takes a whole number under the modulus, if there is one.
func (o oracle) reduce(x *big.Rat) *big.Rat {
	if o.Mod == nil {
		return x
	}
	return new(big.Rat).SetInt(new(big.Int).Mod(x.Num(), o.Mod))
}

func (o oracle) pow(x *big.Rat, n *big.Int) *big.Rat {
	if o.Mod != nil { // reduced first: big.Int.Exp errs on a negative base with an odd negative exponent
		return new(big.Rat).SetInt(new(big.Int).Exp(o.reduce(x).Num(), n, new(big.Int).Abs(o.Mod)))
	}
	size := new(big.Int).Abs(n)
	z := new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), size, nil), new(big.Int).Exp(x.Denom(), size, nil))
	if n.Sign() < 0 {
		z.Inv(z)
	}
	return z
}

// eval returns the value of a product of powers, such as "4 · (1/2)^3".
func (o oracle) eval(text string) *big.Rat {
	z := big.NewRat(1, 1)
	for factor := range strings.SplitSeq(text, " · ") {
		base, exp, raised := strings.Cut(factor, "^")
		x, ok := new(big.Rat).SetString(strings.Trim(base, "()"))
		if base == longBase {
			x = new(big.Rat).SetInt(o.Base)
		} else if !ok {
			o.Fatalf("%+v: cannot read %q", o.Problem, text)
		}
		if raised {
			x = o.pow(x, o.integer(exp))
		}
		z.Mul(z, x)
	}
	return o.reduce(z)
}

func (o oracle) integer(text string) *big.Int {
	z, ok := new(big.Int).SetString(text, 10)
	if !ok {
		o.Fatalf("%+v: cannot read %q", o.Problem, text)
	}
	return z
}

func (o oracle) same(what string, got, want any) {
	if fmt.Sprint(got) != fmt.Sprint(want) {
		o.Fatalf("%+v: %s is %v, want %v", o.Problem, what, got, want)
	}
}

func (o oracle) checkPower(p Power) {
	o.same("power "+p.Exp, p.Value, o.pow(new(big.Rat).SetInt(o.Base), o.integer(p.Exp)).RatString())
}

func (o oracle) checkStep(s Step) {
	o.checkPower(s.X)
	o.checkPower(s.Z)
	exp := o.integer(s.X.Exp)
	switch s.Op {
	case "invert":
		exp.Neg(exp)
	case "square", "multiply":
		o.checkPower(s.Y)
		exp.Add(exp, o.integer(s.Y.Exp))
		if o.Mod != nil {
			o.same("the product", s.Product, new(big.Int).Mul(o.integer(s.X.Value), o.integer(s.Y.Value)))
		}
		if o.Multiply == wide {
			high := o.integer(s.High)
			o.same("the two words", high.Lsh(high, 64).Add(high, o.integer(s.Low)), s.Product)
		}
	}
	o.same("the exponent reached", s.Z.Exp, exp)
	o.checkInvariant(s.Invariant)
}

var (
	clauses  = regexp.MustCompile(`,? and |, until .*`)
	relation = regexp.MustCompile(` [=≡] `)
	reading  = regexp.MustCompile(`^(\S+) = (\S+) · 2\^(\d+) ([-+]) (\d+)$`)
)

func (o oracle) checkInvariant(invariant string) {
	for _, clause := range clauses.Split(invariant, -1) {
		if m := reading.FindStringSubmatch(clause); m != nil {
			n := o.integer(m[2])
			n.Lsh(n, uint(o.integer(m[3]).Uint64())).Add(n, o.integer(m[4]+m[5]))
			o.same(clause, n, m[1])
			o.same(clause, n, o.Exp)
		} else if clause != "" {
			sides := relation.Split(clause, -1)
			o.same(clause, o.eval(sides[len(sides)-2]), o.eval(sides[len(sides)-1]))
		}
	}
}

func (o oracle) checkTrace(trace *Trace) {
	o.checkPower(Power{trace.Exp, trace.Result})
	ops := map[string]uint64{}
	for _, s := range trace.Steps {
		o.checkStep(s)
		ops[s.Op]++
		o.same("the running count", s.Counts, Counts{ops["square"], ops["multiply"], ops["invert"], ops["square"] + ops["multiply"] + ops["invert"]})
	}
	counts, err := Count(o.Method, o.Width, o.Exp)
	o.same("the count", fmt.Sprint(trace.Counts, nil), fmt.Sprint(counts, err))

	if trace.Width > 0 {
		sum := new(big.Int)
		for _, term := range trace.Terms {
			sum.Add(sum, new(big.Int).Lsh(big.NewInt(int64(term.Digit)), uint(term.Bit)))
			if end := len(trace.Bits) - term.Bit; trace.Method.Name != "naf" {
				digit, _ := strconv.ParseInt(trace.Bits[end-term.Span:end], 2, 0)
				o.same("a window", term.Digit, digit)
			}
		}
		o.same("the sum of the terms", sum, new(big.Int).Abs(o.Exp))
	}
	if w := trace.Words; w != nil && len(w.Doublings) > 0 {
		first := w.Doublings[0]
		o.same("the peasant's sum", w.Doublings[len(w.Doublings)-1].Sum, o.eval(fmt.Sprint(first.Half, " · ", first.Double)).Num())
	}
}

func TestAgainstMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 23))
	// signed returns a number of up to the given length, and often a short one.
	signed := func(bits int) *big.Int {
		x := new(big.Int)
		for range random.IntN(1 + bits>>random.IntN(3)) {
			x.Lsh(x, 1).SetBit(x, 0, random.UintN(2))
		}
		if random.IntN(3) == 0 {
			x.Neg(x)
		}
		return x
	}
	problems := 150
	if testing.Short() {
		problems = 40
	}
	for _, m := range methods {
		solved := 0
		for range problems {
			p := Problem{Base: signed(90), Exp: signed(70), Mod: signed(90), Method: m.Name}
			if p.Mod.Sign() == 0 || random.IntN(4) == 0 {
				p.Base, p.Mod = signed(24), nil
			} else if p.Mod.BitLen() <= 64 && random.IntN(2) == 0 {
				p.Multiply = multipliers[random.IntN(len(multipliers))].Name
			}
			if p.Mod == nil || m.Name == repeated {
				p.Exp = signed(7)
			}
			if p.Multiply == "plain" && p.Mod.BitLen() > 32 {
				p.Multiply = wide
			}
			if m.MaxWidth > 0 && random.IntN(4) > 0 {
				p.Width = m.MinWidth + random.IntN(5)
			}

			invertible := p.Base.Sign() != 0
			if p.Mod != nil {
				invertible = new(big.Int).GCD(nil, nil, p.Base, p.Mod).BitLen() == 1
			}
			trace, err := Run(t.Context(), p, unabridged(), nil)
			if err == nil {
				oracle{t, p}.checkTrace(trace)
				solved++
			} else if invertible || p.Exp.Sign() >= 0 && m.Name != "naf" {
				t.Fatalf("%+v: %v", p, err)
			}
		}
		if solved < problems/2 {
			t.Errorf("%s solved only %d problems", m.Name, solved)
		}
	}
}
