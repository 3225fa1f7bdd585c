package secret

import (
	"testing"

	"github.com/binpow/binpow/internal/test/testkernel"
)

func TestEachKernel(t *testing.T) {
	testkernel.Each(t, TestMulBytes, TestTwoModuliAtOnce, TestCombKeepsItsForm, TestScratchIsWiped)
}
