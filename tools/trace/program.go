//go:build linux && amd64

package trace

import (
	"debug/elf"
	"debug/gosym"
	"errors"
	"fmt"
	"reflect"
	"sync"
	"syscall"
	"unsafe"
)

// A program is the running one, with a copy of its code that keeps a log.
type program struct {
	symbols *gosym.Table
	text    []byte
	start   uint32 // the address of text
	slots   *slots
	logs    [2][]byte

	traced func(work func()) // calls work in the copy
}

// logSize is the room for a log. Only the part that is used takes memory.
const logSize = 1 << 30

var self = sync.OnceValues(func() (*program, error) {
	p := new(program)
	if err := p.read(); err != nil {
		return nil, fmt.Errorf("trace: reading the running program: %w", err)
	}
	if err := p.translate(); err != nil {
		return nil, fmt.Errorf("trace: mapping memory: %w", err)
	}
	return p, nil
})

func (p *program) read() error {
	file, err := elf.Open("/proc/self/exe")
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	text, lines := file.Section(".text"), file.Section(".gopclntab")
	if file.Type != elf.ET_EXEC || text == nil || lines == nil {
		return errors.New("it must be built with -buildmode=exe")
	}
	if p.text, err = text.Data(); err != nil {
		return err
	}
	table, err := lines.Data()
	if err != nil {
		return err
	}
	p.start = uint32(text.Addr)
	p.symbols, err = gosym.NewTable(nil, gosym.NewLineTable(table, text.Addr))
	return err
}

func (p *program) translate() (err error) {
	mapped := func(size, flags int) []byte {
		memory, failure := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, flags|syscall.MAP_ANON|syscall.MAP_NORESERVE)
		err = errors.Join(err, failure)
		return memory
	}
	// No byte of code grows more than this: a division of two bytes logs three events.
	const growth = 64
	const low, shared = syscall.MAP_32BIT, syscall.MAP_SHARED
	end := int(p.start) + len(p.text)
	code, moved := mapped(growth*len(p.text), low|syscall.MAP_PRIVATE), mapped(4*end, low|syscall.MAP_PRIVATE)
	page := mapped(int(unsafe.Sizeof(slots{})), low|shared)
	if p.logs = [2][]byte{mapped(logSize, shared), mapped(logSize, shared)}; err != nil {
		return err
	}

	p.slots = (*slots)(unsafe.Pointer(&page[0]))
	t := translator{code: code[:0], moved: unsafe.Slice((*uint32)(unsafe.Pointer(&moved[0])), end), slots: p.slots, jumps: make(map[int]uint32)}
	t.emitLogger()
	entry := new(uintptr(t.here())) // a func value points to the address of its code
	t.emitEntry(uint32(reflect.ValueOf(call).Pointer()))
	p.traced = *(*func(func()))(unsafe.Pointer(&entry))
	for i := range p.symbols.Funcs {
		f := &p.symbols.Funcs[i]
		t.function(f, p.text[uint32(f.Entry)-p.start:min(int(uint32(f.End)-p.start), len(p.text))])
	}
	t.link()

	// A log that outgrows its room ends in a fault.
	guard := func(log []byte) error { return syscall.Mprotect(log[logSize-4096:], syscall.PROT_NONE) }
	return errors.Join(syscall.Mprotect(code, syscall.PROT_READ|syscall.PROT_EXEC), guard(p.logs[0]), guard(p.logs[1]))
}

func call(work func()) { work() }

// place names the source of the instruction at pc.
func (p *program) place(pc uint32) string {
	file, line, f := p.symbols.PCToLine(uint64(pc))
	return fmt.Sprintf("%s:%d, in %s", file, line, f.Name)
}

// kind says what an event of the instruction at pc reveals.
func (p *program) kind(pc uint32) Kind {
	switch in, _ := decode(p.text[pc-p.start:]); {
	case in.form == 'j', in.form == 'J', in.isIndirect():
		return Branch
	case in.dividesIntegers(), in.dividesFloats():
		return Division
	}
	return Address
}
