package matrix

// Bool returns the matrices of truth values, with or for addition. If x is the
// adjacency matrix of a graph, x^n tells which vertices have a walk of exactly n
// edges between them. With a true diagonal that becomes at most n.
func Bool(size int) *Algebra[bool] { return newAlgebra(size, truths{}) }

type truths struct{}

func (truths) constant(one bool) bool { return one }
func (truths) zeros(n int) []bool     { return make([]bool, n) }
func (truths) isNormal([]bool) bool   { return true }
func (truths) assign(z, x []bool)     { copy(z, x) }

func (truths) bytes() (entry, scratch float64) { return 1, 0.125 }

func (truths) cost(s shape) float64 {
	return s.terms()/64 + 3*float64(s.depth)*float64(s.rows+s.columns)
}

// mul packs the rows of y into words, and joins those that a row of x picks.
func (t truths) mul(w *worker, z, x, y []bool, s shape) {
	width := (s.columns + 63) / 64
	packed := w.words((s.depth + s.rows) * width)
	clear(packed)
	for k := range s.depth {
		for j, set := range y[k*s.columns:][:s.columns] {
			if set {
				packed[k*width+j/64] |= 1 << (j % 64)
			}
		}
	}
	w.each(s.rows, t.cost(s), func(i int) {
		union := packed[(s.depth+i)*width:][:width]
		for k, set := range x[i*s.depth:][:s.depth] {
			if set {
				for j, word := range packed[k*width:][:width] {
					union[j] |= word
				}
			}
		}
		for j := range s.columns {
			z[i*s.columns+j] = union[j/64]>>(j%64)&1 == 1
		}
	})
}
