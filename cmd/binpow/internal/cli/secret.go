package cli

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
	"github.com/binpow/binpow/consttime"
)

var errSecretForm = errors.New("--secret needs a power under an odd modulus; write BASE EXP MOD, or 'BASE^EXP mod MOD' in quotes")

// mentionsSecret reports whether a command line has --secret, even after a flag that is wrong.
func mentionsSecret(args []string) bool {
	return slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "--secret") })
}

// secretPower is the main form with --secret.
func (a *app) secretPower(ctx context.Context, args []string) (*big.Int, error) {
	parts, err := a.readSecretPower(joinMod(args))
	if err != nil {
		return nil, err
	}
	var values [len(parts)]*big.Int
	for i, e := range parts {
		eval := (*notation.Expr).Int
		if i == len(parts)-1 {
			eval = (*notation.Expr).Modulus
		}
		if err := refuseInnerModulus(powerRoles[i], e); err != nil {
			return nil, err
		}
		if values[i], err = eval(e, ctx, nil); err != nil {
			return nil, withhold(powerRoles[i], err)
		}
	}
	z, err := a.raiseSecret(ctx, values[0], values[1], values[2])
	switch {
	case errors.Is(err, consttime.ErrEvenModulus):
		return nil, errors.New("the modulus is even, and --secret needs an odd one; use an odd modulus, or leave out --secret if the numbers are public")
	case errors.Is(err, consttime.ErrNoInverse):
		return nil, noAnswer{errors.New("the base has no inverse; a negative exponent needs a base that shares no factor with the modulus")}
	}
	return z, err
}

// readSecretPower returns the base, the exponent and the modulus.
func (a *app) readSecretPower(args []string) (parts [len(powerRoles)]*notation.Expr, err error) {
	switch len(args) {
	case 1:
		e, err := a.in.parse("the expression", args[0])
		if err != nil {
			return parts, withhold("the expression", err)
		}
		if base, exp, m, ok := e.Parts(); ok && m != nil {
			return [...]*notation.Expr{base, exp, m}, nil
		}
	case len(parts):
		for i, arg := range args {
			if parts[i], err = a.in.parse(powerRoles[i], arg); err != nil {
				return parts, withhold(powerRoles[i], err)
			}
		}
		return parts, nil
	}
	return parts, errSecretForm
}

// raiseSecret returns x^y mod m, for m > 0. It pads x and y to the length of m, so that their own
// lengths do not show. Past maxKeyBits it pads y no further, or a cube could take hours.
func (a *app) raiseSecret(ctx context.Context, x, y, m *big.Int) (z *big.Int, err error) {
	modulus, err := consttime.NewModulus(m.Bytes())
	if err != nil {
		return nil, err
	}
	base, exp := padded(x, modulus.Size()), padded(y, min(modulus.Size(), maxKeyBits/8))
	err = a.withProgress(ctx, func(progress notation.Progress) error {
		if x.Sign() < 0 || y.Sign() < 0 {
			z, err = modulus.ExpBig(nil, x, y, 8*len(exp))
			return err
		}
		power, err := modulus.ExpContext(ctx, base, exp, progress)
		z = new(big.Int).SetBytes(power)
		return err
	})
	return z, err
}

// padded returns |x|, big-endian, in at least size bytes.
func padded(x *big.Int, size int) []byte {
	return x.FillBytes(make([]byte, max(size, (x.BitLen()+7)/8)))
}
