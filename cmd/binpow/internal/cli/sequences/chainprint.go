package sequences

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/chain"
	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
)

// A chainReport is a chain, and how it was asked for.
type chainReport struct {
	*chain.Chain
	n    *big.Int
	opt  chain.Options
	name string
}

func (r chainReport) in(f console.Format) string {
	var b strings.Builder
	switch f {
	case console.FormatJSON:
		r.json(&b)
	case formatGo:
		r.goFunction(&b)
	case formatDot:
		r.dot(&b)
	default:
		r.text(&b)
	}
	return b.String()
}

func (r chainReport) numbers() (texts []string) {
	for _, value := range r.Values() {
		texts = append(texts, value.String())
	}
	return texts
}

func (r chainReport) binary() binpow.Counts {
	counts, _ := binpow.Count(binpow.LeftToRight{}, r.n) // which takes any exponent
	return counts
}

// steps calls use for each step of the chain. Consecutive squarings of one register make a single
// call, in which times is their number.
func (r chainReport) steps(use func(step binpow.Step, times int)) {
	steps, _ := r.Steps(r.n) // n is its own exponent
	var held binpow.Step
	times := 0
	for step := range steps {
		if times > 0 && held.Op == binpow.Square && step.Op == binpow.Square && step.X == held.Z && step.Z == held.Z {
			times++
			continue
		}
		if times > 0 {
			use(held, times)
		}
		held, times = step, 1
	}
	if times > 0 {
		use(held, times)
	}
}

func (r chainReport) text(b *strings.Builder) {
	if r.n.BitLen() <= 64 {
		fmt.Fprintln(b, strings.Join(r.numbers(), " "))
	} else {
		// The numbers would fill screens, so these are the steps that make them.
		b.WriteString("t0 = x\n")
		r.steps(func(s binpow.Step, times int) {
			switch {
			case s.Op == binpow.Invert:
				fmt.Fprintf(b, "t%d = 1/t%d\n", s.Z, s.X)
			case s.Op == binpow.Multiply:
				fmt.Fprintf(b, "t%d = t%d * t%d\n", s.Z, s.X, s.Y)
			case times == 1:
				fmt.Fprintf(b, "t%d = t%d^2\n", s.Z, s.X)
			default:
				fmt.Fprintf(b, "t%d = t%d^(2^%d)\n", s.Z, s.X, times)
			}
		})
	}
	const row = "%-13v %9v %15v %6v\n"
	ours, binary := r.Counts(), r.binary()
	fmt.Fprintf(b, "\n"+row, "", "squarings", "multiplications", "length")
	fmt.Fprintf(b, row, "this chain", ours.Squarings, ours.Multiplications, r.Len())
	fmt.Fprintf(b, row, "binary method", binary.Squarings, binary.Multiplications, binary.Total())
	fmt.Fprintf(b, row, "lower bound", "", "", chain.LowerBound(r.n, r.opt.Subtraction))
	proof := "It is proved shortest."
	if !r.Shortest() {
		proof = "It is not proved shortest."
	}
	fmt.Fprintf(b, "\n%s Values held at once: %d.\n", proof, r.Registers())
}

func (r chainReport) json(b *strings.Builder) {
	type link struct {
		X        int  `json:"x"`
		Y        int  `json:"y"`
		Subtract bool `json:"subtract,omitempty"`
	}
	type counts struct {
		Squarings       uint64 `json:"squarings"`
		Multiplications uint64 `json:"multiplications"`
	}
	links := []link{}
	for _, l := range r.Links() {
		links = append(links, link(l))
	}
	ours, binary := r.Counts(), r.binary()
	_ = json.NewEncoder(b).Encode(struct { // nothing here can fail to encode
		Chain  []string `json:"chain"`
		Links  []link   `json:"links"`
		Length int      `json:"length"`
		counts
		Registers  int    `json:"registers"`
		Shortest   bool   `json:"shortest"`
		LowerBound int    `json:"lowerBound"`
		Binary     counts `json:"binary"`
	}{
		r.numbers(), links, r.Len(), counts{ours.Squarings, ours.Multiplications}, r.Registers(), r.Shortest(),
		chain.LowerBound(r.n, r.opt.Subtraction), counts{binary.Squarings, binary.Multiplications},
	})
}

// goFunction writes a function on any type with the methods of edwards25519's field elements.
func (r chainReport) goFunction(b *strings.Builder) {
	counts, invert := r.Counts(), ""
	if counts.Inversions > 0 {
		invert = "\tInvert(x *T) *T\n"
	}
	fmt.Fprintf(b, "// %s sets z = x^%#x and returns z.\n", r.name, r.n)
	fmt.Fprintf(b, "// Squarings: %d. Multiplications: %d. Each method sets its receiver, which may be an operand.\n", counts.Squarings, counts.Multiplications)
	fmt.Fprintf(b, "func %s[T any, P interface {\n\t*T\n\tSet(x *T) *T\n\tSquare(x *T) *T\n\tMultiply(x, y *T) *T\n%s}](z, x *T) *T {\n", r.name, invert)
	fmt.Fprintf(b, "\tvar t [%d]T\n\tP(&t[0]).Set(x)\n", r.Registers())
	r.steps(func(s binpow.Step, times int) {
		switch s.Op {
		case binpow.Invert:
			fmt.Fprintf(b, "\tP(&t[%d]).Invert(&t[%d])\n", s.Z, s.X)
		case binpow.Multiply:
			fmt.Fprintf(b, "\tP(&t[%d]).Multiply(&t[%d], &t[%d])\n", s.Z, s.X, s.Y)
		default:
			if s.X != s.Z || times == 1 {
				fmt.Fprintf(b, "\tP(&t[%d]).Square(&t[%d])\n", s.Z, s.X)
				times--
			}
			if times > 0 {
				fmt.Fprintf(b, "\tfor range %d {\n\t\tP(&t[%d]).Square(&t[%[2]d])\n\t}\n", times, s.Z)
			}
		}
	})
	b.WriteString("\treturn P(z).Set(&t[0])\n}\n")
}

// dot writes the chain for Graphviz. The edge of a doubling is bold, and that of a subtracted
// term is dashed.
func (r chainReport) dot(b *strings.Builder) {
	b.WriteString("digraph chain {\n\tnode [shape=box, style=rounded]\n")
	for i, number := range r.numbers() {
		if len(number) > 20 {
			number = fmt.Sprintf("%s... (%d digits)", number[:8], len(number))
		}
		fmt.Fprintf(b, "\tn%d [label=%q]\n", i, number)
	}
	for i, l := range r.Links() {
		switch {
		case l.X == l.Y:
			fmt.Fprintf(b, "\tn%d -> n%d [style=bold]\n", l.X, i+1)
		case l.Subtract:
			fmt.Fprintf(b, "\tn%d -> n%d\n\tn%d -> n%[2]d [style=dashed]\n", l.X, i+1, l.Y)
		default:
			fmt.Fprintf(b, "\tn%d -> n%d\n\tn%d -> n%[2]d\n", l.X, i+1, l.Y)
		}
	}
	b.WriteString("}\n")
}
