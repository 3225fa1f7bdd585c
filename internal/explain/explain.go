// Package explain shows the working of a power as a textbook would.
//
// [Run] computes the power with the engine's own methods, over a monoid whose
// values carry their exponents, and records what it observes as a [Trace]. So
// what is shown is what ran. The writers only lay a Trace out.
package explain

import (
	"context"
	"math/big"

	"github.com/binpow/binpow"
)

// A Problem is a power and the way to compute it.
type Problem struct {
	Base, Exp *big.Int
	Mod       *big.Int // nil for the exact power; its sign is ignored

	Method   string // a name or alias from [Methods]; "" for left to right
	Width    int    // of a method's windows; 0 for its default
	Multiply string // one of [Multipliers]; "" for math/big

	Compare bool // whether to price every method as well
}

// Run computes the power and returns its working. It checks the limits first.
// An error is an [*Error] or that of ctx. The progress may be nil.
func Run(ctx context.Context, p Problem, limits Limits, progress func(done, total uint64)) (*Trace, error) {
	if err := limits.checkOperands(p); err != nil {
		return nil, err
	}
	plan, err := choose(p.Method, p.Width, p.Exp)
	if err != nil {
		return nil, err
	}
	g := newPowers(p, limits)
	counts, err := plan.admit(g, p)
	if err != nil {
		return nil, err
	}
	if err := limits.checkWork(g, p.Exp, counts); err != nil {
		return nil, err
	}

	r := newRecorder(g, plan, p.Exp, limits.Steps)
	z, err := binpow.PowContext(ctx, g, g.base, p.Exp, binpow.Options[*power]{
		Method: plan.steps, Observe: r.observe, Progress: progress,
	})
	if err != nil {
		return nil, err
	}

	n := newNarrator(g, p.Exp, limits.Digits)
	t := &Trace{
		Base: p.Base.String(), Exp: p.Exp.String(), Bits: new(big.Int).Abs(p.Exp).Text(2),
		Result: g.text(z), Symbolic: g.symbolic,
		Question: raise(n.number(p.Base), n.number(p.Exp)), Symbol: n.symbol,
		Method: *plan.Method, Width: plan.width, Terms: r.terms,
		Start: n.power(g.base), Steps: []Step{}, Abridged: r.abridgement(),
		Counts: r.counts, Repeated: n.number(repeatedSteps(p.Exp)),
	}
	if t.Answer = n.value(z); g.symbolic {
		t.Result = raise(t.Base, t.Exp)
	}
	if g.mod != nil {
		t.Mod = g.mod.String()
		t.Question += " mod " + n.number(g.mod)
	}
	for _, rec := range r.kept() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.Steps = append(t.Steps, n.step(plan, rec))
	}
	t.Notes = n.notes(p, plan, t)
	if p.Compare {
		t.Comparison = n.compare(p)
	}
	if n.abridged {
		t.Abridged.Digits = n.digits
	}
	return t, nil
}
