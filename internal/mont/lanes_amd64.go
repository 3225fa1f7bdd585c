//go:build !purego

package mont

// Mul sets z = x·y/R in each lane. z may be either. If x and y are one slice,
// it takes a quarter less time.
func (l *Lanes) Mul(z, x, y []Word) {
	n := l.limbs * LaneCount
	productLanes(&z[:n][0], &x[:n][0], &y[:n][0], &l.constants[0], &l.scratch[0], l.block, l.limbs)
}

// SqrTimes squares z in place, from 1 to MaxSteps times.
func (l *Lanes) SqrTimes(z []Word, times int) {
	if l.limbs <= maxBlock {
		squareShortLanes(&z[:l.limbs*LaneCount][0], &l.constants[0], l.limbs, times)
		return
	}
	for range times {
		l.Sqr(z, z)
	}
}

// Gather sets each lane of z to the limbs in its row.
func (l *Lanes) Gather(z []Word, rows *Rows) { gatherLanes(l.checked(z, rows)) }

// Scatter undoes Gather.
func (l *Lanes) Scatter(rows *Rows, x []Word) { scatterLanes(l.checked(x, rows)) }

func (l *Lanes) checked(element []Word, rows *Rows) (*Word, *Rows, int) {
	n := l.RowLen()
	for i := range rows {
		_ = rows[i][n-1]
	}
	return &element[:l.Len()][0], rows, n / LaneCount
}

// productLanes sets z = (x·y + q·m)/R, where q = -x·y/m mod R, for elements of
// n vectors. block is from minBlock to maxBlock, and divides n.
//
//go:noescape
func productLanes(z, x, y, constants, scratch *Word, block, n int)

// squareShortLanes is productLanes of z by itself, times ≥ 1 over, for n from
// minBlock to maxBlock.
//
//go:noescape
func squareShortLanes(z, constants *Word, n, times int)

// gatherLanes transposes eight rows of v vectors into an element.
//
//go:noescape
func gatherLanes(element *Word, rows *Rows, v int)

// scatterLanes transposes an element into eight rows of v vectors.
//
//go:noescape
func scatterLanes(element *Word, rows *Rows, v int)
