//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// AVX2 forms of the loops in kernels.go. They avoid PEXT, PDEP, gathers and
// masked stores, which some processors of this kind run very slowly.

DATA tiny<>+0(SB)/8, $0x3d06849b86a12b9b // negligible
GLOBL tiny<>(SB), RODATA|NOPTR, $8

DATA size<>+0(SB)/8, $0x7fffffffffffffff // all but the sign
GLOBL size<>(SB), RODATA|NOPTR, $8

#define CONSTANTS \
	VBROADCASTSD tiny<>(SB), Y8; \
	VBROADCASTSD size<>(SB), Y9; \
	VPXOR        X10, X10, X10

// MATTERS fills the lanes of M in which Y is not negligible.
#define MATTERS(Y, M) \
	VANDPD Y9, Y, M; \
	VCMPPD $0x1e, Y8, M, M

// In the two eliminations DI is x, SI the entries, R8 the starts of the lines,
// R9 their reach and R10 the scale. BX holds the slots to do, R11 the busy ones,
// R12 the word's first slot, R13 the zones touched and R14 the work.
#define SETUP \
	MOVQ t+0(FP), AX; \
	MOVQ x_base+8(FP), DI; \
	MOVQ scale_base+32(FP), R10; \
	MOVQ word+56(FP), R12; \
	MOVQ (triangle_Matrix+Matrix_Entries)(AX), SI; \
	MOVQ (triangle_Matrix+Matrix_Start)(AX), R8; \
	MOVQ triangle_reach(AX), R9; \
	MOVQ triangle_busy(AX), R11; \
	MOVQ (R11)(R12*8), R11; \
	SHLQ $6, R12; \
	XORL R13, R13; \
	XORL R14, R14; \
	CONSTANTS

// Narrowing with saturation keeps a nonzero nonzero. NARROW2 narrows the two
// vectors at offset from AX into Y, and so on.
#define NARROW2(offset, Y) \
	VMOVDQU   (offset)(AX), Y; \
	VPACKSSDW (offset+32)(AX), Y, Y

#define NARROW4(offset, Y) \
	NARROW2(offset, Y); \
	NARROW2(offset+64, Y3); \
	VPACKSSDW Y3, Y, Y

#define NARROW8(offset, Y) \
	NARROW4(offset, Y); \
	NARROW4(offset+128, Y2); \
	VPACKSSWB Y2, Y, Y

// ZEROS sets R to the zero bytes of Y0. Narrowing keeps the halves of a vector
// apart, so LOW and HIGH must first interleave them.
#define ZEROS(LOW, HIGH, R) \
	VEXTRACTI128 $1, Y0, X1; \
	HIGH         X1, X0, X2; \
	LOW          X1, X0, X0; \
	VINSERTI128  $1, X2, Y0, Y0; \
	VPCMPEQB     Y10, Y0, Y0; \
	VPMOVMSKB    Y0, R

// ZERO_SINGLES sets R to the zeros among 32 numbers, and ZERO_PAIRS among 32 pairs.
#define ZERO_SINGLES(offset, R) \
	NARROW8(offset, Y0); \
	ZEROS(VPUNPCKLWD, VPUNPCKHWD, R)

#define ZERO_PAIRS(offset, R) \
	NARROW8(offset, Y0); \
	NARROW8(offset+256, Y1); \
	VPACKSSWB Y1, Y0, Y0; \
	ZEROS(VPUNPCKLBW, VPUNPCKHBW, R)

// FIRST_SLOTS sets BX to the busy slots but for the zeros in BX and CX.
#define FIRST_SLOTS \
	MOVBLZX downward+64(FP), R15; \
	IMUL3L  $63, R15, R15; \
	SHLQ    $32, CX; \
	ORQ     CX, BX; \
	ANDNQ   R11, BX, BX

// NEXT_SLOT takes slot AX out of BX. R15 is 63 downward, and 0 upward.
#define NEXT_SLOT \
	TZCNTQ  BX, AX; \
	LZCNTQ  BX, CX; \
	XORL    R15, CX; \
	TESTL   R15, R15; \
	CMOVLNE CX, AX; \
	BTRQ    AX, BX; \
	ADDQ    R12, AX

// OPEN_LINE notes the reach and work of line AX, and sets CX and DX to its ends.
#define OPEN_LINE \
	MOVL (R8)(AX*4), CX; \
	MOVL 4(R8)(AX*4), DX; \
	SHLQ $4, AX; \
	ORQ  reach_near(R9)(AX*1), BX; \
	ORQ  reach_far(R9)(AX*1), R13; \
	ANDQ R11, BX; \
	LEAQ const_slotWork(R14)(DX*1), R14; \
	SUBQ CX, R14; \
	SHLQ $4, CX; \
	SHLQ $4, DX; \
	ADDQ SI, CX; \
	ADDQ SI, DX

// func eliminateAVX2(t *triangle, x, scale []float64, word int, downward bool) (far zones, work int)
TEXT ·eliminateAVX2(SB), NOSPLIT, $0-88
	CMPB ·avx2(SB), $0
	JNE  start
	JMP  ·eliminatePortable(SB)

start:
	SETUP
	LEAQ (DI)(R12*8), AX
	ZERO_SINGLES(0, BX)
	ZERO_SINGLES(256, CX)
	FIRST_SLOTS

slot:
	TESTQ    BX, BX
	JEQ      done
	NEXT_SLOT
	VMOVSD   (DI)(AX*8), X0
	VMULSD   (R10)(AX*8), X0, X0
	VANDPD   X9, X0, X1
	VUCOMISD X8, X1
	JLS      slot
	OPEN_LINE
	CMPQ     CX, DX
	JEQ      slot
	PCALIGN  $32

entry:
	MOVL   Entry_Index(CX), AX
	VMULSD (CX), X0, X1
	VMOVSD (DI)(AX*8), X4
	VSUBSD X1, X4, X4
	VMOVSD X4, (DI)(AX*8)
	ADDQ   $Entry__size, CX
	CMPQ   CX, DX
	JCS    entry
	JMP    slot

done:
	MOVQ R13, far+72(FP)
	MOVQ R14, work+80(FP)
	VZEROUPPER
	RET

// func eliminatePairsAVX2(t *triangle, x []Pair, scale []float64, word int, downward bool) (far zones, work int)
TEXT ·eliminatePairsAVX2(SB), NOSPLIT, $0-88
	CMPB ·avx2(SB), $0
	JNE  start
	JMP  ·eliminatePairsPortable(SB)

start:
	SETUP
	LEAQ (DI)(R12*8), AX
	LEAQ (AX)(R12*8), AX
	ZERO_PAIRS(0, BX)
	ZERO_PAIRS(512, CX)
	FIRST_SLOTS

slot:
	TESTQ    BX, BX
	JEQ      done
	NEXT_SLOT
	LEAQ     (AX)(AX*1), CX
	VMOVDDUP (R10)(AX*8), X0
	VMULPD   (DI)(CX*8), X0, X0
	VANDPD   X9, X0, X1
	VCMPPD   $0x1e, X8, X1, X1 // greater
	VTESTPD  X1, X1
	JEQ      slot
	OPEN_LINE
	CMPQ     CX, DX
	JEQ      slot
	PCALIGN  $64

entry:
	MOVL     Entry_Index(CX), AX
	VMOVDDUP (CX), X1
	ADDL     AX, AX
	VMULPD   X1, X0, X1
	VMOVUPD  (DI)(AX*8), X4
	VSUBPD   X1, X4, X4
	VMOVUPD  X4, (DI)(AX*8)
	ADDQ     $Entry__size, CX
	CMPQ     CX, DX
	JCS      entry
	JMP      slot

done:
	MOVQ R13, far+72(FP)
	MOVQ R14, work+80(FP)
	VZEROUPPER
	RET

// The packing loops take four slots at a time. SI is x, CX its length, R8 the
// labels, R12 the selectors, AX the slot and BX the count.

// SELECT moves the lanes of Y0, and the labels, that Y2 marks to the front of Y0
// and X3. It leaves their number in DX and the permutation in Y4.
#define SELECT \
	VMOVMSKPD Y2, DX; \
	IMUL3L    $selector__size, DX, R13; \
	POPCNTL   DX, DX; \
	VMOVDQU   selector_of64(R12)(R13*1), Y4; \
	VPERMPS   Y0, Y4, Y0; \
	VMOVDQU   (R8)(AX*4), X3; \
	VPERMILPS selector_of32(R12)(R13*1), X3, X3

// APPEND_ENTRIES writes what SELECT chose to the list at DI.
#define APPEND_ENTRIES \
	VPMOVZXDQ    X3, Y3; \
	VUNPCKLPD    Y3, Y0, Y1; \
	VUNPCKHPD    Y3, Y0, Y2; \
	VMOVUPD      X1, (DI); \
	VMOVUPD      X2, 16(DI); \
	VEXTRACTF128 $1, Y1, 32(DI); \
	VEXTRACTF128 $1, Y2, 48(DI); \
	ADDQ         DX, BX; \
	SHLQ         $4, DX; \
	ADDQ         DX, DI

// LOAD_PAIRS sets Y0 and Y1 to the first and second components of the pairs at SI.
#define LOAD_PAIRS \
	VMOVUPD     (SI), X2; \
	VMOVUPD     16(SI), X3; \
	VINSERTF128 $1, 32(SI), Y2, Y2; \
	VINSERTF128 $1, 48(SI), Y3, Y3; \
	VUNPCKLPD   Y3, Y2, Y0; \
	VUNPCKHPD   Y3, Y2, Y1

// func packAVX2(x, scale []float64, label []int32, out []Entry) int
TEXT ·packAVX2(SB), NOSPLIT, $0-104
	CMPB ·avx2(SB), $0
	JNE  start
	JMP  ·packPortable(SB)

start:
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ scale_base+24(FP), R9
	MOVQ label_base+48(FP), R8
	MOVQ out_base+72(FP), DI
	LEAQ ·selectors(SB), R12
	XORL AX, AX
	XORL BX, BX
	CONSTANTS

block:
	VMOVUPD (SI)(AX*8), Y0
	VMULPD  (R9)(AX*8), Y0, Y0
	MATTERS(Y0, Y2)
	VANDPD  Y2, Y0, Y1
	VMOVUPD Y1, (SI)(AX*8)
	SELECT
	APPEND_ENTRIES
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     block
	MOVQ    BX, ret+96(FP)
	VZEROUPPER
	RET

// func packFirstAVX2(x []Pair, label []int32, out []Entry) int
TEXT ·packFirstAVX2(SB), NOSPLIT, $0-80
	CMPB ·avx2(SB), $0
	JNE  start
	JMP  ·packFirstPortable(SB)

start:
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ label_base+24(FP), R8
	MOVQ out_base+48(FP), DI
	LEAQ ·selectors(SB), R12
	XORL AX, AX
	XORL BX, BX
	CONSTANTS

block:
	LOAD_PAIRS
	MATTERS(Y0, Y2)
	SELECT
	APPEND_ENTRIES
	ADDQ $64, SI
	ADDQ $4, AX
	CMPQ AX, CX
	JLT  block
	MOVQ BX, ret+72(FP)
	VZEROUPPER
	RET

// func drainPairsAVX2(x []Pair, scale []float64, label []int32, out *Solution, count int) int
TEXT ·drainPairsAVX2(SB), NOSPLIT, $0-96
	CMPB ·avx2(SB), $0
	JNE  start
	JMP  ·drainPairsPortable(SB)

start:
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ scale_base+24(FP), R9
	MOVQ label_base+48(FP), R8
	MOVQ out+72(FP), DX
	MOVQ Solution_Index(DX), DI
	MOVQ Solution_First(DX), R10
	MOVQ Solution_Second(DX), R11
	MOVQ count+80(FP), BX
	LEAQ ·selectors(SB), R12
	XORL AX, AX
	CONSTANTS

block:
	LOAD_PAIRS
	VMOVUPD Y10, (SI)
	VMOVUPD Y10, 32(SI)
	VMULPD  (R9)(AX*8), Y0, Y0
	VMULPD  (R9)(AX*8), Y1, Y1
	MATTERS(Y0, Y2)
	MATTERS(Y1, Y3)
	VORPD   Y3, Y2, Y2
	SELECT
	VPERMPS Y1, Y4, Y1
	VMOVUPD Y0, (R10)(BX*8)
	VMOVUPD Y1, (R11)(BX*8)
	VMOVDQU X3, (DI)(BX*4)
	ADDQ    DX, BX
	ADDQ    $64, SI
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     block
	MOVQ    BX, ret+88(FP)
	VZEROUPPER
	RET
