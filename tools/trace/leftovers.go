//go:build linux && (amd64 || arm64)

package trace

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"unsafe"
)

// ErrLeftover reports that work left something in memory that depends on its secrets.
var ErrLeftover = errors.New("trace: memory was not wiped")

// CompareLeftovers takes runs as [Compare] does, but looks at what each leaves in the heap, garbage
// included: the words that the work changed, and did not leave zero. It returns [ErrLeftover] if
// those differ between runs. So the work must wipe its results. Its stack is left out.
func CompareLeftovers(runs int, prepare func(run int) (work func())) (err error) {
	start, words, err := heapWords()
	if err != nil {
		return err
	}
	// After a copy of the heap come two lists. Each has its length, and then a place and a value for each word.
	memory, err := syscall.Mmap(-1, 0, 8*3*words, readWrite, anonymous|syscall.MAP_SHARED)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, syscall.Munmap(memory)) }()
	shared := unsafe.Slice((*uint64)(unsafe.Pointer(&memory[0])), 3*words)
	before, lists := shared[:words], [2][]uint64{shared[words:][:words], shared[2*words:]}
	same := func() bool { return slices.Equal(lists[0][:lists[0][0]+1], lists[1][:lists[1][0]+1]) }

	end := alone(func() {
		growStack(20)
		heap := unsafe.Slice((*uint64)(unsafe.Add(nil, start)), words) // a collector would take this for a bad pointer
		for run := 0; run < runs && (run < 2 || same()); run++ {
			list := lists[min(run, 1)]
			list[0] = 0
			inFork(timeout, func() { listChanges(list, heap, before, prepare(run)) })
		}
	})
	switch {
	case end != returned || lists[0][0] == 0 || lists[1][0] == 0:
		return errors.New("trace: a run did not return")
	case !same():
		return fmt.Errorf("%w: one run changed %d words, and another %d", ErrLeftover, lists[0][0]/2, lists[1][0]/2)
	}
	return nil
}

func listChanges(list, heap, before []uint64, work func()) {
	var local byte
	stack := uint(uintptr(unsafe.Pointer(&local))-uintptr(unsafe.Pointer(&heap[0]))) / 8
	copy(before, heap)
	work()
	length := uint64(1)
	for i, word := range heap {
		const above, below = 1 << 8, 1 << 16 // words of the stack, which growStack has made longer than this
		if word != before[i] && word != 0 && stack+above-uint(i) > above+below {
			list[length+1], list[length+2] = uint64(i), word
			length += 2
		}
	}
	list[0] = length
}

// heapWords returns the address and length of the memory that is mapped for the heap, which it first gives room to spare.
func heapWords() (address uintptr, words int, _ error) {
	spare := make([]byte, 16<<20)
	inside := uintptr(unsafe.Pointer(&spare[0]))
	maps, err := os.ReadFile("/proc/self/maps")
	runtime.KeepAlive(spare)
	var start, end uintptr // of a run of adjoining mappings
	for line := range strings.Lines(string(maps)) {
		var from, to uintptr
		var access string
		if _, err := fmt.Sscanf(line, "%x-%x %s", &from, &to, &access); err != nil || access != "rw-p" {
			continue
		}
		if from != end && inside < end {
			break
		} else if from != end {
			start = from
		}
		end = to
	}
	if inside < start || inside >= end {
		return 0, 0, errors.Join(errors.New("trace: the heap is not among the process's mappings"), err)
	}
	return start, int(end-start) / 8, nil
}
