//go:build !amd64 || purego

package ring

func evaluateUnrolled(_, _, _, _ *Word, _ int, _, _ Word, _ *Operation, _ int) { panic(absent) }

func runTwoStrips(_, _, _ *Word, _ int, _ Word, _ *Step, _ int) { panic(absent) }

func splitMixed(_, _ *Word, _ int)                                             { panic(absent) }
func reduceMixed(_, _ *Word, _ int, _ Word, _ int, _, _, _ *Word, _, _, _ int) { panic(absent) }
func addColumns(_, _, _ *Word, _ int)                                          { panic(absent) }

func productDoubles4(_, _, _, _, _, _ *Word, _, _, _ int) { panic(absent) }
func productDoubles8(_, _, _, _, _, _ *Word, _, _, _ int) { panic(absent) }
func addQuotient4(_, _, _ *Word, _ int, _ float64)        { panic(absent) }
func addQuotient8(_, _, _ *Word, _ int, _ float64)        { panic(absent) }
func productDoubleLanes4(_, _, _, _, _ *Word, _ int)      { panic(absent) }
func productDoubleLanes8(_, _, _, _, _ *Word, _ int)      { panic(absent) }
func mulIFMA(_, _, _, _, _ *Word, _ int)                  { panic(absent) }
func sqrIFMA(_, _, _, _ *Word, _ int)                     { panic(absent) }
func addColumnsIFMA(_, _, _ *Word, _ int)                 { panic(absent) }
func productStraight(_, _, _, _, _ *Word, _ int)          { panic(absent) }
func productPair(_, _, _, _ *Word)                        { panic(absent) }
func productLanes(_, _, _, _, _ *Word, _, _ int)          { panic(absent) }
func squareShortLanes(_, _ *Word, _, _ int)               { panic(absent) }
func gatherAVX512(*Word, *Rows, int)                      { panic(absent) }
func scatterAVX512(*Word, *Rows, int)                     { panic(absent) }
func gatherAVX2(*Word, *Rows, int)                        { panic(absent) }
func scatterAVX2(*Word, *Rows, int)                       { panic(absent) }
func scanAVX512(_, _ *Word, _ *Digits, _, _, _ int)       { panic(absent) }
func scanAVX2(_, _ *Word, _ *Digits, _, _, _ int)         { panic(absent) }
func scanOneAVX2(_, _, _ *Word, _, _, _ int)              { panic(absent) }
