//go:build !purego

package cpu

const amd64Assembly = true
