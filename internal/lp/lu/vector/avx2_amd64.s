//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// AVX2 forms of the loops in vector.go.

// Comparisons that are false for NaN.
#define GREATER 0x1e
#define AT_LEAST 0x1d

// func addScaledAVX2(x, y []float64, factor float64)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-56
	CMPB ·avx2(SB), $0
	JNE  start
	JMP  ·addScaledPortable(SB)

start:
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), CX
	MOVQ         y_base+24(FP), SI
	VBROADCASTSD factor+48(FP), Y0
	XORL         AX, AX
	MOVQ         CX, DX
	ANDQ         $-8, DX
	JEQ          test
	PCALIGN      $32

block:
	VMULPD  (SI)(AX*8), Y0, Y1
	VMULPD  32(SI)(AX*8), Y0, Y2
	VADDPD  (DI)(AX*8), Y1, Y1
	VADDPD  32(DI)(AX*8), Y2, Y2
	VMOVUPD Y1, (DI)(AX*8)
	VMOVUPD Y2, 32(DI)(AX*8)
	ADDQ    $8, AX
	CMPQ    AX, DX
	JLT     block
	JMP     test

single:
	VMULSD (SI)(AX*8), X0, X1
	VADDSD (DI)(AX*8), X1, X1
	VMOVSD X1, (DI)(AX*8)
	INCQ   AX

test:
	CMPQ AX, CX
	JLT  single
	VZEROUPPER
	RET

// The listing loops take eight elements at a time, from index AX. The last eight
// start at CX, and overlap those before them so that nothing is read past the end.
// R12 is the size of the overlap. The list is at DI, and BX is its length.
#define START_LIST \
	LEAQ ·members(SB), R13; \
	XORL R12, R12; \
	XORL BX, BX

// EMIT lists the elements whose bits are set in R10 and R11, four in each, and
// goes on at block unless they were the last.
#define EMIT(block) \
	SHLL         $4, R11; \
	ORL          R11, R10; \
	SHRXL        R12, R10, R10; \
	ADDQ         R12, AX; \
	VMOVD        AX, X6; \
	VPBROADCASTD X6, Y6; \
	VPMOVZXBD    (R13)(R10*8), Y7; \
	VPADDD       Y6, Y7, Y7; \
	VMOVDQU      Y7, (DI)(BX*4); \
	POPCNTL      R10, R10; \
	ADDQ         R10, BX; \
	ADDQ         $8, AX; \
	CMPQ         AX, CX; \
	JLE          block; \
	MOVQ         AX, R12; \
	SUBQ         CX, R12; \
	MOVQ         CX, AX; \
	CMPQ         R12, $8; \
	JLT          block

// PASSES sets R to the four elements at offset that pass the screen.
#define PASSES(offset, R) \
	VMOVUPD   offset(DX)(AX*8), Y3; \
	VMULPD    offset(R8)(AX*8), Y3, Y4; \
	VMULPD    Y0, Y3, Y3; \
	VMULPD    offset(SI)(AX*8), Y3, Y3; \
	VCMPPD    $GREATER, Y1, Y3, Y5; \
	VMULPD    Y2, Y3, Y3; \
	VCMPPD    $AT_LEAST, Y4, Y3, Y3; \
	VANDPD    Y5, Y3, Y3; \
	VMOVMSKPD Y3, R

// func screenAVX2(s *Screen, start, end int, out []int32) int
TEXT ·screenAVX2(SB), NOSPLIT, $0-56
	MOVQ start+8(FP), AX
	MOVQ end+16(FP), CX
	SUBQ $8, CX
	CMPQ AX, CX
	JGT  portable
	CMPB ·avx2(SB), $0
	JNE  start

portable:
	JMP ·screenPortable(SB)

start:
	MOVQ         s+0(FP), BX
	MOVQ         Screen_Alpha(BX), SI
	MOVQ         Screen_Way(BX), DX
	MOVQ         Screen_Cost(BX), R8
	VBROADCASTSD Screen_Sign(BX), Y0
	VBROADCASTSD Screen_Floor(BX), Y1
	VBROADCASTSD Screen_Reach(BX), Y2
	MOVQ         out_base+24(FP), DI
	START_LIST

block:
	PASSES(0, R10)
	PASSES(32, R11)
	EMIT(block)
	MOVQ BX, ret+48(FP)
	VZEROUPPER
	RET

// TWO sets Y, whose low half is X, to the sixteen bytes at offset from DX and
// those two elements further on.
#define TWO(offset, X, Y) \
	VMOVUPD     (offset)(DX), X; \
	VINSERTF128 $1, (offset+2*Bounded__size)(DX), Y, Y

// OUTSIDE sets R to those of four elements, from number first on, that are outside
// their bounds, and writes their flags. The product spreads four bits to four bytes.
#define OUTSIDE(first, R) \
	TWO(first*Bounded__size+Bounded_Value, X1, Y1); \
	TWO((first+1)*Bounded__size+Bounded_Value, X2, Y2); \
	TWO(first*Bounded__size+Bounded_Upper, X3, Y3); \
	TWO((first+1)*Bounded__size+Bounded_Upper, X4, Y4); \
	VUNPCKLPD Y2, Y1, Y5; \
	VUNPCKHPD Y2, Y1, Y1; \
	VUNPCKLPD Y4, Y3, Y3; \
	VSUBPD    Y5, Y1, Y1; \
	VSUBPD    Y3, Y5, Y3; \
	VCMPPD    $GREATER, Y0, Y1, Y1; \
	VCMPPD    $GREATER, Y0, Y3, Y3; \
	VORPD     Y3, Y1, Y1; \
	VMOVMSKPD Y1, R; \
	IMUL3L    $0x00204081, R, R9; \
	ANDL      $0x01010101, R9; \
	MOVL      R9, first(R8)(AX*1)

// func outsideAVX2(values []Bounded, tolerance float64, flags []bool, out []int32) int
TEXT ·outsideAVX2(SB), NOSPLIT, $0-88
	MOVQ values_len+8(FP), CX
	SUBQ $8, CX
	JLT  portable
	CMPB ·avx2(SB), $0
	JNE  start

portable:
	JMP ·outsidePortable(SB)

start:
	MOVQ         values_base+0(FP), SI
	VBROADCASTSD tolerance+24(FP), Y0
	MOVQ         flags_base+32(FP), R8
	MOVQ         out_base+56(FP), DI
	XORL         AX, AX
	START_LIST

block:
	IMUL3Q $Bounded__size, AX, DX
	ADDQ   SI, DX
	OUTSIDE(0, R10)
	OUTSIDE(4, R11)
	EMIT(block)
	MOVQ   BX, ret+80(FP)
	VZEROUPPER
	RET
