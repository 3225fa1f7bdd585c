//go:build linux && (amd64 || arm64)

package leakcheck

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// unlisted matches the routines that may have instructions which their processor's maker does not
// promise to take constant time. A trace may reach them only on AMD, which makes no promises.
var unlisted = regexp.MustCompile(`(internal/fft|internal/gf2|internal/ntt|internal/ring/fma|matrix)\.|internal/ring/mont\.(pickAVX2|scatterAVX2)`)

func oneOf(patterns string) *regexp.Regexp {
	return regexp.MustCompile(`^(` + strings.Join(strings.Fields(patterns), "|") + `)$`)
}

// listed has a part of each list, in Go's spelling. Look an instruction up before adding it: near
// relations are missing, such as SARX, BZHI and VMOVUPD, and FMOV between registers.
//
// Intel, "Data Operand Independent Timing Instructions".
// Arm Architecture Registers, "DIT, Data Independent Timing".
var listed = map[string]*regexp.Regexp{
	"amd64": oneOf(`
		(ADC|ADCX|ADD|ADOX|AND|ANDN|BT|CMP|DEC|IMUL3?|INC|LEA|MOV|MULX?|NEG|NOT|OR|RO[LR]|SAR|SBB|SH[LR]X?|SUB|TEST|XOR)[BLQ]
		CMOV[LQ].. SET.. CQO MOV[BWL][LQ][SZ]X
		K(ADD|AND|MOV|OR|ORTEST|SHIFTR|XOR)[WQ] KUNPCK(BW|WD|DQ)
		VALIGNQ VBROADCASTI32X4 VMOVDQ[AU](64)? VMOVQ VSHUFI64X2 VZEROUPPER
		VP(ADD|BROADCAST|CMPEQ|CMPGT|CMPU|ERM|ERM[IT]2|MOVZXB|S[LR]LV?|SUB|TERNLOG|TESTN?M)Q VP(AND|OR|XOR)Q? VPERMW
		VPMADD52[HL]UQ VPUNPCK[HL]QDQ`),
	"arm64": oneOf(`
		(ADC|ADD|AND|BIC|SBC|SUB)S? ASR CMN CMP CSEL CSETM? EON EOR EXTR LS[LR] MADD MSUB MUL MVN NEG ORR [SU]BFX [SU]MULH TST
		MOV(BU|D)(\.P)? F?LDPQ? STP FMOVQ LDR STR VLD1R?(\.P)? VST1(\.P)?
		UM(LAL|LSL|ULL)2? VBIF VCMTST VDUP VMOV VSUB VTBL`),
}

// noOperands matches the instructions that are given no secret: the trace checks branches and addresses.
var noOperands = oneOf(`J[A-Z]+ B B(EQ|NE|HI|HS|LO|LS|GE|GT|LE|LT) CBN?Z RET PCALIGN PREFETCHT0 VMOVI
	CPUID LFENCE LDMXCSR STMXCSR MRS MSR`)

var (
	routineStart = regexp.MustCompile(`^TEXT ·(\w+)`)
	commentLine  = regexp.MustCompile(`(?m)^\t//.*`)
	instruction  = regexp.MustCompile(`^\t(?:WORD .* // )?([A-Z][\w.]*)`)
	// Intel's promise does not cover the mask of a load or a store.
	maskedAccess = regexp.MustCompile(`^\tV.*(\).*\bK[1-7]\b|\bK[1-7], .*\()`)
)

func TestInstructionsAreListed(t *testing.T) {
	const root = "../.."
	checked := make(map[string]int)
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".s" {
			return err
		}
		arch, routine := strings.TrimSuffix(path[strings.LastIndex(path, "_")+1:], ".s"), ""
		text := commentLine.ReplaceAllString(string(must(os.ReadFile(path))), "")
		for line := range strings.Lines(strings.ReplaceAll(text, "; ", "\n\t")) {
			if start := routineStart.FindStringSubmatch(line); start != nil {
				routine = filepath.Dir(path) + "." + start[1]
			}
			op := instruction.FindStringSubmatch(line)
			if op == nil || unlisted.MatchString(routine) || noOperands.MatchString(op[1]) {
				continue
			}
			if checked[arch]++; !listed[arch].MatchString(op[1]) || maskedAccess.MatchString(line) {
				t.Errorf("%s has %s", routine, strings.TrimSpace(line))
			}
		}
		return nil
	})
	if err != nil || len(checked) < len(listed) {
		t.Errorf("read %v instructions: %v", checked, err)
	}
}
