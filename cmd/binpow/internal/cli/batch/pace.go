package batch

import (
	"time"

	"github.com/binpow/binpow/modexp"
)

// These two functions are all that the command knows of how the library does its work.

// jobsAtOnce returns how many jobs modexp.Batch does at once on one core.
func jobsAtOnce() int { return 8 }

// expectedTime returns how long a job takes, to within a factor of ten or so. That is enough to
// pace the output.
func expectedTime(job modexp.Job) time.Duration {
	const productsPerNanosecond = 4
	words := float64(job.Mod.BitLen()/64 + 1)
	return time.Duration(words * words * float64(job.Exp.BitLen()) / productsPerNanosecond)
}
