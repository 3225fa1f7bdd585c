// Package explain shows the working of a power as a textbook would.
//
// [Run] computes the power with the engine's own methods, over a monoid whose
// values carry their exponents, and records what it observes as a [Trace]. So
// what is shown is what ran. The writers only lay a Trace out.
package explain

import (
	"cmp"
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
	plan, err := p.plan()
	if err != nil {
		return nil, err
	}
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	g := newPowers(p, limits)
	if g.word, err = newWordMultiplier(p.Multiply, g.mod, stop); err != nil {
		return nil, err
	}
	counts, err := plan.admit(g, p)
	if err != nil {
		return nil, err
	}
	if err := limits.checkWork(g, p.Exp, counts); err != nil {
		return nil, err
	}

	r := newRecorder(g, plan, p.Exp, limits.Steps)
	z, err := binpow.PowContext(running, g, g.base, p.Exp, binpow.Options[*power]{
		Method: plan.steps, Observe: r.observe, Progress: progress,
	})
	// A product that fails in the last step leaves the engine no turn to notice.
	if err := cmp.Or(ctx.Err(), context.Cause(running), err); err != nil {
		return nil, err
	}
	return newNarrator(g, p.Exp, limits.Digits).trace(ctx, p, r, z)
}

// plan settles the method. In a comparison, a width may be meant for the other methods.
func (p Problem) plan() (plan, error) {
	m, _ := Lookup(p.Method)
	if p.Compare && m.MaxWidth == 0 && 0 < p.Width && p.Width <= binpow.MaxWidth {
		p.Width = 0
	}
	return choose(p.Method, p.Width, p.Exp)
}

// trace tells of the run that r observed, whose result was z.
func (n *narrator) trace(ctx context.Context, p Problem, r *recorder, z *power) (_ *Trace, err error) {
	t := &Trace{
		Base: p.Base.String(), Exp: p.Exp.String(), Bits: new(big.Int).Abs(p.Exp).Text(2),
		Result: n.text(z), Symbolic: n.symbolic,
		Question: raise(n.number(p.Base), n.number(p.Exp)), Answer: n.value(z), Symbol: n.symbol,
		Method: *r.plan.Method, Width: r.plan.width, Terms: r.terms,
		Start: n.power(n.base), Steps: []Step{}, Abridged: r.abridgement(),
		Counts: r.counts, Repeated: n.number(repeatedSteps(p.Exp)),
	}
	if n.symbolic {
		t.Result, t.Answer = raise(t.Base, t.Exp), t.Question
	}
	if n.mod != nil {
		t.Mod = n.mod.String()
		t.Question += " mod " + n.number(n.mod)
	}
	for _, rec := range r.kept() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.Steps = append(t.Steps, n.step(r.plan, rec))
	}
	t.Notes = n.notes(p, r.plan, t)
	if p.Compare {
		t.Comparison = n.compare(p)
	}
	if t.Words, err = n.wordProducts(ctx, p.Compare); err != nil {
		return nil, err
	}
	if n.abridged {
		t.Abridged.Digits = n.digits
	}
	return t, nil
}
