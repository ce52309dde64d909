//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// AVX-512 forms of the loops in kernels.go. The eliminations serve AVX2 as well,
// which differs only in how it finds the first nonzeros.

DATA tiny<>+0(SB)/8, $0x3d06849b86a12b9b // negligible
GLOBL tiny<>(SB), RODATA|NOPTR, $8

DATA size<>+0(SB)/8, $0x7fffffffffffffff // all but the sign
GLOBL size<>(SB), RODATA|NOPTR, $8

// Selectors, a byte a lane, for permuting two vectors.
DATA even<>+0(SB)/8, $0x0e0c0a0806040200
GLOBL even<>(SB), RODATA|NOPTR, $8

DATA odd<>+0(SB)/8, $0x0f0d0b0907050301
GLOBL odd<>(SB), RODATA|NOPTR, $8

DATA zipLow<>+0(SB)/8, $0x0b030a0209010800
GLOBL zipLow<>(SB), RODATA|NOPTR, $8

DATA zipHigh<>+0(SB)/8, $0x0f070e060d050c04
GLOBL zipHigh<>(SB), RODATA|NOPTR, $8

// In the two eliminations DI is x, SI the entries, R8 the starts of the lines,
// R9 their reach and R10 the scale. BX holds the slots to do, R11 the busy ones,
// R12 the word's first slot, R13 the zones touched and R14 the work.
#define SETUP \
	MOVQ     t+0(FP), AX; \
	MOVQ     x_base+8(FP), DI; \
	MOVQ     scale_base+32(FP), R10; \
	MOVQ     word+56(FP), R12; \
	MOVQ     (triangle_Matrix+Matrix_Entries)(AX), SI; \
	MOVQ     (triangle_Matrix+Matrix_Start)(AX), R8; \
	MOVQ     triangle_reach(AX), R9; \
	MOVQ     triangle_busy(AX), R11; \
	MOVQ     (R11)(R12*8), R11; \
	SHLQ     $6, R12; \
	XORL     R13, R13; \
	XORL     R14, R14; \
	VMOVDDUP tiny<>(SB), X2; \
	VMOVDDUP size<>(SB), X3

// NONZERO16 sets K to the nonzeros among the sixteen numbers at offset from AX.
#define NONZERO16(offset, K) \
	VMOVUPD  offset(AX), Z4; \
	VMOVUPD  (offset+64)(AX), Z5; \
	VPTESTMQ Z4, Z4, K6; \
	VPTESTMQ Z5, Z5, K7; \
	KUNPCKBW K6, K7, K

// NONZERO64 sets R to the nonzeros among 64 numbers.
#define NONZERO64(offset, R) \
	NONZERO16(offset, K1); \
	NONZERO16(offset+128, K2); \
	NONZERO16(offset+256, K3); \
	NONZERO16(offset+384, K4); \
	KUNPCKWD K1, K2, K1; \
	KUNPCKWD K3, K4, K3; \
	KUNPCKDQ K1, K3, K1; \
	KMOVQ    K1, R

// AVX2 finds zeros by narrowing each number to a byte, with saturation, which keeps
// a nonzero nonzero. NARROW2 narrows the two vectors at offset from AX into Y, and so on.
#define NARROW2(offset, Y) \
	VMOVDQU   (offset)(AX), Y; \
	VPACKSSDW (offset+32)(AX), Y, Y

#define NARROW4(offset, Y) \
	NARROW2(offset, Y); \
	NARROW2(offset+64, Y5); \
	VPACKSSDW Y5, Y, Y

#define NARROW8(offset, Y) \
	NARROW4(offset, Y); \
	NARROW4(offset+128, Y4); \
	VPACKSSWB Y4, Y, Y

// ZEROS sets R to the zero bytes of Y0. Narrowing keeps the halves of a vector
// apart, so LOW and HIGH must first interleave them.
#define ZEROS(LOW, HIGH, R) \
	VEXTRACTI128 $1, Y0, X1; \
	HIGH         X1, X0, X4; \
	LOW          X1, X0, X0; \
	VINSERTI128  $1, X4, Y0, Y0; \
	VPCMPEQB     Y6, Y0, Y0; \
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

// NONZERO_AVX2 sets BX to the nonzeros among 64 slots, whose second half is at offset.
#define NONZERO_AVX2(ZERO32, offset) \
	VPXOR X6, X6, X6; \
	ZERO32(0, BX); \
	ZERO32(offset, CX); \
	SHLQ  $32, CX; \
	ORQ   CX, BX; \
	NOTQ  BX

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

// func eliminate(t *triangle, x, scale []float64, word int, downward bool) (far zones, work int)
TEXT ·eliminate(SB), NOSPLIT, $0-88
	CMPB ·avx2(SB), $0
	JNE  start
	JMP  ·eliminatePortable(SB)

start:
	SETUP
	LEAQ (DI)(R12*8), AX
	CMPB ·wide(SB), $0
	JEQ  narrow
	NONZERO64(0, BX)

found:
	ANDQ    R11, BX
	MOVBLZX downward+64(FP), R15
	IMUL3L  $63, R15, R15

slot:
	TESTQ    BX, BX
	JEQ      done
	NEXT_SLOT
	VMOVSD   (DI)(AX*8), X0
	VMULSD   (R10)(AX*8), X0, X0
	VANDPD   X3, X0, X1
	VUCOMISD X2, X1
	JLS      slot
	OPEN_LINE // never empty: only updates add empty busy lines, to a triangle not solved here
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

narrow:
	NONZERO_AVX2(ZERO_SINGLES, 256)
	JMP found

// func eliminatePairs(t *triangle, x []Pair, scale []float64, word int, downward bool) (far zones, work int)
TEXT ·eliminatePairs(SB), NOSPLIT, $0-88
	CMPB ·avx2(SB), $0
	JNE  start
	JMP  ·eliminatePairsPortable(SB)

start:
	SETUP
	LEAQ (DI)(R12*8), AX
	LEAQ (AX)(R12*8), AX
	CMPB ·wide(SB), $0
	JEQ  narrow
	NONZERO64(0, BX)
	NONZERO64(512, CX)

	// Make one bit of each two.
	MOVQ  $0xaaaaaaaaaaaaaaaa, DX
	LEAQ  (BX)(BX*1), AX
	ORQ   AX, BX
	PEXTQ DX, BX, BX
	LEAQ  (CX)(CX*1), AX
	ORQ   AX, CX
	PEXTQ DX, CX, CX
	SHLQ  $32, CX
	ORQ   CX, BX

found:
	ANDQ    R11, BX
	MOVBLZX downward+64(FP), R15
	IMUL3L  $63, R15, R15

slot:
	TESTQ    BX, BX
	JEQ      done
	NEXT_SLOT
	LEAQ     (AX)(AX*1), CX
	VMOVDDUP (R10)(AX*8), X0
	VMULPD   (DI)(CX*8), X0, X0
	VANDPD   X3, X0, X1
	VCMPPD   $0x1e, X2, X1, X1 // greater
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

narrow:
	NONZERO_AVX2(ZERO_PAIRS, 512)
	JMP found

// In the packing loops SI is x, CX its length, R8 the labels, AX the slot and
// BX the count.
#define CONSTANTS \
	VBROADCASTSD tiny<>(SB), Z8; \
	VBROADCASTSD size<>(SB), Z9; \
	VPMOVZXBQ    even<>(SB), Z10; \
	VPMOVZXBQ    odd<>(SB), Z11; \
	VPMOVZXBQ    zipLow<>(SB), Z12; \
	VPMOVZXBQ    zipHigh<>(SB), Z13; \
	XORL         AX, AX

// MATTERS sets K to the lanes of Z that are not negligible.
#define MATTERS(Z, K) \
	VPANDQ Z9, Z, Z7; \
	VCMPPD $0x1e, Z8, Z7, K

// APPEND_ENTRIES writes the lanes K1 of Z0, with their labels, at DI.
#define APPEND_ENTRIES \
	VPMOVZXDQ     (R8)(AX*4), Z1; \
	VCOMPRESSPD.Z Z0, K1, Z2; \
	VPCOMPRESSQ.Z Z1, K1, Z3; \
	VMOVAPD       Z2, Z4; \
	VPERMT2PD     Z3, Z12, Z2; \
	VPERMT2PD     Z3, Z13, Z4; \
	VMOVUPD       Z2, (DI); \
	VMOVUPD       Z4, 64(DI); \
	KMOVW         K1, DX; \
	POPCNTL       DX, DX; \
	ADDQ          DX, BX; \
	SHLQ          $4, DX; \
	ADDQ          DX, DI

// func pack(x, scale []float64, label []int32, out []Entry) int
TEXT ·pack(SB), NOSPLIT, $0-104
	CMPB ·wide(SB), $0
	JNE  start
	JMP  ·packAVX2(SB)

start:
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ scale_base+24(FP), R9
	MOVQ label_base+48(FP), R8
	MOVQ out_base+72(FP), DI
	XORL BX, BX
	CONSTANTS

block:
	VMOVUPD   (SI)(AX*8), Z0
	VMULPD    (R9)(AX*8), Z0, Z0
	MATTERS(Z0, K1)
	VMOVAPD.Z Z0, K1, Z5
	VMOVUPD   Z5, (SI)(AX*8)
	APPEND_ENTRIES
	ADDQ      $const_blockSlots, AX
	CMPQ      AX, CX
	JLT       block
	MOVQ      BX, ret+96(FP)
	VZEROUPPER
	RET

// func packFirst(x []Pair, label []int32, out []Entry) int
TEXT ·packFirst(SB), NOSPLIT, $0-80
	CMPB ·wide(SB), $0
	JNE  start
	JMP  ·packFirstAVX2(SB)

start:
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ label_base+24(FP), R8
	MOVQ out_base+48(FP), DI
	XORL BX, BX
	CONSTANTS

block:
	VMOVUPD   (SI), Z0
	VPERMT2PD 64(SI), Z10, Z0
	MATTERS(Z0, K1)
	APPEND_ENTRIES
	ADDQ      $128, SI
	ADDQ      $const_blockSlots, AX
	CMPQ      AX, CX
	JLT       block
	MOVQ      BX, ret+72(FP)
	VZEROUPPER
	RET

// func drainPairs(x []Pair, scale []float64, label []int32, out *Solution, count int) int
TEXT ·drainPairs(SB), NOSPLIT, $0-96
	CMPB ·wide(SB), $0
	JNE  start
	JMP  ·drainPairsAVX2(SB)

start:
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   scale_base+24(FP), R9
	MOVQ   label_base+48(FP), R8
	MOVQ   out+72(FP), DX
	MOVQ   Solution_Index(DX), DI
	MOVQ   Solution_First(DX), R10
	MOVQ   Solution_Second(DX), R11
	MOVQ   count+80(FP), BX
	VPXORQ Z6, Z6, Z6
	CONSTANTS

block:
	VMOVUPD       (SI), Z0
	VMOVUPD       64(SI), Z2
	VMOVUPD       Z6, (SI)
	VMOVUPD       Z6, 64(SI)
	VMOVAPD       Z0, Z1
	VPERMT2PD     Z2, Z10, Z0
	VPERMT2PD     Z2, Z11, Z1
	VMULPD        (R9)(AX*8), Z0, Z0
	VMULPD        (R9)(AX*8), Z1, Z1
	MATTERS(Z0, K1)
	MATTERS(Z1, K2)
	KORW          K1, K2, K1
	VMOVDQU       (R8)(AX*4), Y2
	VCOMPRESSPD.Z Z0, K1, Z3
	VCOMPRESSPD.Z Z1, K1, Z4
	VPCOMPRESSD.Z Y2, K1, Y5
	VMOVUPD       Z3, (R10)(BX*8)
	VMOVUPD       Z4, (R11)(BX*8)
	VMOVDQU       Y5, (DI)(BX*4)
	KMOVW         K1, DX
	POPCNTL       DX, DX
	ADDQ          DX, BX
	ADDQ          $128, SI
	ADDQ          $const_blockSlots, AX
	CMPQ          AX, CX
	JLT           block
	MOVQ          BX, ret+88(FP)
	VZEROUPPER
	RET
