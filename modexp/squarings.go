package modexp

import (
	"context"
	"math/big"

	"github.com/binpow/binpow/internal/mont"
)

// RepeatSquare sets z = x^(2^t) mod m and returns z. It squares t times and never
// builds the exponent, which suits time-lock puzzles and delay functions. The
// context and progress are those of [Modulus.ExpContext].
func (m *Modulus) RepeatSquare(ctx context.Context, z, x *big.Int, t uint64, progress func(done, total uint64)) (*big.Int, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	return watch(ctx, progress, m.serial.steps(t), func(meter *meter) (*big.Int, error) {
		w := newWorkspace()
		defer w.release()
		w.meter = meter
		if err := w.prepareBase(&w.base, x, one, &m.value); err != nil {
			return nil, err
		}
		w.result.SetUint64(0)
		if err := w.eachPart(m.serial, func(r ring, part int) error {
			left, power := t, w.arena.Take(r.Len())
			if part == lowPart {
				left = min(t, uint64(m.serial.twos)) // by then the power is 0 or 1
			}
			r.Enter(power, &w.base, &w.calc)
			err := w.square(r, power, left)
			w.leave(&w.result, power, m.serial, part)
			return err
		}); err != nil {
			return nil, err
		}
		return orNew(z).Set(&w.result), nil
	})
}

// square squares z so many times.
func (w *workspace) square(r ring, z []big.Word, times uint64) error {
	cost := productCost(len(z))
	program := w.program[:min(w.meter.stride(cost), mont.MaxSteps)]
	clear(program) // all Square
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
