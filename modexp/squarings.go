package modexp

import (
	"context"
	"math/big"

	"github.com/binpow/binpow/internal/ring"
)

// RepeatSquare sets z = x^(2^t) mod m and returns z. It squares t times and never
// builds the exponent, which suits time-lock puzzles and delay functions. The
// context and progress are those of [Modulus.ExpContext].
func (m *Modulus) RepeatSquare(ctx context.Context, z, x *big.Int, t uint64, progress func(done, total uint64)) (*big.Int, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	return watch(ctx, progress, m.split.steps(t), func(meter *meter) (*big.Int, error) {
		w := newWorkspace()
		defer w.release()
		w.meter = meter
		if err := w.signedBase(&w.base, x, one, &m.value); err != nil {
			return nil, err
		}
		w.result.SetUint64(0)
		if err := w.eachPart(&m.split, m.split.oddForm(t), func(p *pipeline, part int) error {
			r := p.ring
			left, power := t, w.mem.Take(r.Len())
			if part == lowPart {
				left = min(t, uint64(m.split.twos)) // by then the power is 0 or 1
			}
			w.mem.Enter(r, power, w.base.Bits())
			err := w.square(r, power, left)
			w.leave(&w.result, r, power, &m.split, part)
			return err
		}); err != nil {
			return nil, err
		}
		return orNew(z).Set(&w.result), nil
	})
}

// square squares z so many times.
func (w *workspace) square(r ring.Ring, z []big.Word, times uint64) error {
	cost := productCost(len(z))
	program := ring.Squares(min(w.meter.stride(cost), ring.MaxSteps))
	for times > 0 {
		n := min(times, uint64(len(program)))
		r.Run(z, z, program[:n])
		if err := w.meter.advance(int(n), n*cost); err != nil {
			return err
		}
		times -= n
	}
	return nil
}
