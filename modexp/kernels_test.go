package modexp_test

import (
	"testing"

	"github.com/binpow/binpow/internal/test/testkernel"
)

func TestEachKernel(t *testing.T) {
	testkernel.Each(t,
		TestBatchAtEveryLengthOfLane, TestBatchOfAnyMix, TestBatchOfEveryWindow, TestFactored,
		TestRepeatSquare, TestFixedBase, TestEarlierResultsDoNotShow, TestWatchedPowers,
		TestEveryShortLength, TestAroundLimbBoundaries, TestMultiExp, TestShapesServeEveryKindOfPower,
		TestKnownCases, TestSquareRoots,
	)
}
