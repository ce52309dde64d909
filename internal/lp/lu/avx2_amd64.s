//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// AVX2 forms of the packing loops in kernels.go. They avoid PEXT, PDEP, gathers
// and masked stores, which some processors of this kind run very slowly.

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
