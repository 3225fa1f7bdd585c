//go:build !amd64 || purego

package matrix

func stripWidth() int { return 8 }

func mulStrip(z, x, y grid, s shape, add bool) { mulStripGo(z, x, y, s, add) }

func balance(z, x []float64, scale, p float64) { balanceGo(z, x, scale, p) }
