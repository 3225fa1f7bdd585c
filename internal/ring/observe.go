package ring

// These are nil except during Observe. observed returns a multiplier that reports its calls.
var (
	observer func(call string, operands ...[]Word)
	observed func(k multiplier) multiplier
)

// Observe runs work, and reports to see each product and table read, with the
// memory that it uses, in Montgomery form under every modulus that work sets up.
// It is for tests of what an observer could learn. Nothing else may use this
// package meanwhile.
func Observe(see func(call string, operands ...[]Word), work func()) {
	observer, observed = see, func(k multiplier) multiplier { return observedMultiplier{k} }
	defer func() { observer, observed = nil, nil }()
	work()
}

type observedMultiplier struct{ multiplier }

func (k observedMultiplier) mul(z, x, y, scratch []Word) {
	observer("mul", z, x, y)
	k.multiplier.mul(z, x, y, scratch)
}

func (k observedMultiplier) sqr(z, x, scratch []Word) {
	observer("sqr", z, x)
	k.multiplier.sqr(z, x, scratch)
}

func (k observedMultiplier) run(z, table []Word, program []Step, scratch []Word) {
	interpret(k, z, table, program, scratch)
}
