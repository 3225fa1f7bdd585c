package mont

import "github.com/binpow/binpow/internal/arith"

var observer func(call string, operands ...[]Word)

// Observe runs work, and reports to see each product and table read, with the
// memory that it uses, under every modulus that work sets up. It is for tests of
// what an observer could learn. Nothing else may use this package meanwhile.
func Observe(see func(call string, operands ...[]Word), work func()) {
	observer = see
	defer func() { observer = nil }()
	work()
}

type observedKernel struct{ kernel }

func (k observedKernel) mul(r *Ring, z, x, y []Word) {
	observer("mul", z, x, y)
	k.kernel.mul(r, z, x, y)
}

func (k observedKernel) sqr(r *Ring, z, x []Word) {
	observer("sqr", z, x)
	k.kernel.sqr(r, z, x)
}

type observedTeam struct{ Team }

func (t observedTeam) Mul(z, x, y []Word) {
	observer("mul", z, x, y)
	t.Team.Mul(z, x, y)
}

func (t observedTeam) Sqr(z, x []Word) {
	observer("sqr", z, x)
	t.Team.Sqr(z, x)
}

func (t observedTeam) SqrTimes(z []Word, times int) {
	for range times {
		observer("sqr", z, z)
	}
	t.Team.SqrTimes(z, times)
}

func (t observedTeam) Select(z, table []Word, digits *Digits) {
	observer("select", z, table)
	t.Team.Select(z, table, digits)
}

func (t observedTeam) Sub(z, x, c []Word) {
	observer("sub", z, x, c)
	t.Team.(Subtracter).Sub(z, x, c)
}

func (t observedTeam) Fork(arena *arith.Arena) Team { return observedTeam{t.Team.Fork(arena)} }
