//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
DATA lanes<>+16(SB)/8, $0x0000000500000004
DATA lanes<>+24(SB)/8, $0x0000000700000006
GLOBL lanes<>(SB), RODATA|NOPTR, $32

// MASK sets K1 to the lanes from index AX that are below CX.
#define MASK \
	MOVQ    CX, R11; \
	SUBQ    AX, R11; \
	MOVL    $8, R12; \
	CMPQ    R11, R12; \
	CMOVQGT R12, R11; \
	MOVL    $255, R12; \
	BZHIL   R11, R12, R12; \
	KMOVW   R12, K1

// COUNT_FROM sets Y6 to the eight indices from AX, and Y7 to their stride.
#define COUNT_FROM \
	VPBROADCASTD AX, Y6; \
	VPADDD       lanes<>(SB), Y6, Y6; \
	MOVL         $8, R11; \
	VPBROADCASTD R11, Y7

// EMIT appends the indices in Y6 that K2 selects to the list at DI, of length BX.
#define EMIT \
	VPCOMPRESSD.Z Y6, K2, Y5; \
	VMOVDQU       Y5, (DI)(BX*4); \
	KMOVW         K2, R11; \
	POPCNTL       R11, R11; \
	ADDQ          R11, BX; \
	VPADDD        Y7, Y6, Y6

// func addScaled(x, y []float64, factor float64)
TEXT ·addScaled(SB), NOSPLIT, $0-56
	CMPB ·wide(SB), $0
	JNE  start
	JMP  ·addScaledAVX2(SB)

start:
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), CX
	MOVQ         y_base+24(FP), SI
	VBROADCASTSD factor+48(FP), Z0
	XORL         AX, AX
	LEAQ         -8(CX), DX
	JMP          test

loop:
	VMULPD  (SI)(AX*8), Z0, Z1
	VADDPD  (DI)(AX*8), Z1, Z1
	VMOVUPD Z1, (DI)(AX*8)
	ADDQ    $8, AX

test:
	CMPQ AX, DX
	JLT  loop
	MASK
	VMULPD.Z (SI)(AX*8), Z0, K1, Z1
	VADDPD.Z (DI)(AX*8), Z1, K1, Z1
	VMOVUPD  Z1, K1, (DI)(AX*8)
	VZEROUPPER
	RET

// func support(x, y []float64, floor float64, out []int32) int
TEXT ·support(SB), NOSPLIT, $0-88
	CMPB ·wide(SB), $0
	JNE  start
	JMP  ·supportPortable(SB)

start:
	MOVQ         x_base+0(FP), SI
	MOVQ         x_len+8(FP), CX
	MOVQ         y_base+24(FP), DX
	VBROADCASTSD floor+48(FP), Z0
	MOVQ         out_base+56(FP), DI
	MOVQ         $0x7fffffffffffffff, AX
	VPBROADCASTQ AX, Z2
	XORL         AX, AX
	XORL         BX, BX
	COUNT_FROM

loop:
	MASK
	VMOVUPD.Z (SI)(AX*8), K1, Z1
	VMULPD.Z  (DX)(AX*8), Z1, K1, Z1
	VPANDQ    Z2, Z1, Z1
	VCMPPD    $0x1e, Z0, Z1, K1, K2 // greater
	EMIT
	ADDQ      $8, AX
	CMPQ      AX, CX
	JLT       loop
	MOVQ      BX, ret+80(FP)
	VZEROUPPER
	RET

// func screen(s *Screen, start, end int, out []int32) int
TEXT ·screen(SB), NOSPLIT, $0-56
	CMPB ·wide(SB), $0
	JNE  start
	JMP  ·screenAVX2(SB)

start:
	MOVQ         s+0(FP), BX
	MOVQ         Screen_Alpha(BX), SI
	MOVQ         Screen_Way(BX), DX
	MOVQ         Screen_Cost(BX), R8
	VBROADCASTSD Screen_Sign(BX), Z0
	VBROADCASTSD Screen_Floor(BX), Z1
	VBROADCASTSD Screen_Reach(BX), Z2
	MOVQ         start+8(FP), AX
	MOVQ         end+16(FP), CX
	MOVQ         out_base+24(FP), DI
	XORL         BX, BX
	COUNT_FROM

loop:
	MASK
	VMOVUPD.Z (DX)(AX*8), K1, Z3
	VMULPD.Z  (R8)(AX*8), Z3, K1, Z4 // the slack
	VMULPD    Z0, Z3, Z3
	VMULPD.Z  (SI)(AX*8), Z3, K1, Z3 // the rate
	VCMPPD    $0x1e, Z1, Z3, K1, K2  // greater
	VMULPD    Z2, Z3, Z3
	VCMPPD    $0x1d, Z4, Z3, K2, K2  // greater or equal
	EMIT
	ADDQ      $8, AX
	CMPQ      AX, CX
	JLT       loop
	MOVQ      BX, ret+48(FP)
	VZEROUPPER
	RET

// Selectors, a byte a lane, that gather fields from two vectors of Bounded.
DATA fields<>+0(SB)/8, $0x0d0905010c080400 // four values, four lower bounds
DATA fields<>+8(SB)/8, $0x0e0a06020e0a0602 // four upper bounds, twice
GLOBL fields<>(SB), RODATA|NOPTR, $16

// func outside(values []Bounded, tolerance float64, flags []bool, out []int32) int
TEXT ·outside(SB), NOSPLIT, $0-88
	CMPB ·wide(SB), $0
	JNE  start
	JMP  ·outsideAVX2(SB)

start:
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), CX
	VBROADCASTSD tolerance+24(FP), Z8
	MOVQ         flags_base+32(FP), R8
	MOVQ         out_base+56(FP), DI
	VPMOVZXBQ    fields<>+0(SB), Z9
	VPMOVZXBQ    fields<>+8(SB), Z10
	MOVL         $1, AX
	VPBROADCASTB AX, X11
	MOVL         $0x11111111, R9
	XORL         AX, AX
	XORL         BX, BX
	COUNT_FROM

loop:
	MASK

	// Each of the four loads has its own byte of a mask with four bits an element.
	PDEPL     R9, R12, R12
	IMUL3L    $15, R12, R12
	KMOVD     R12, K2
	KSHIFTRD  $8, K2, K3
	KSHIFTRD  $16, K2, K4
	KSHIFTRD  $24, K2, K5
	VMOVUPD.Z (SI), K2, Z0
	VMOVUPD.Z 64(SI), K3, Z1
	VMOVUPD.Z 128(SI), K4, Z2
	VMOVUPD.Z 192(SI), K5, Z3

	VMOVAPD    Z0, Z4
	VMOVAPD    Z2, Z5
	VPERMT2PD  Z1, Z9, Z0
	VPERMT2PD  Z3, Z9, Z2
	VPERMT2PD  Z1, Z10, Z4
	VPERMT2PD  Z3, Z10, Z5
	VSHUFF64X2 $0x44, Z2, Z0, Z1 // values
	VSHUFF64X2 $0xee, Z2, Z0, Z3 // lower bounds
	VSHUFF64X2 $0x44, Z5, Z4, Z4 // upper bounds
	VSUBPD     Z1, Z3, Z3
	VSUBPD     Z4, Z1, Z4
	VCMPPD     $0x1e, Z8, Z3, K1, K2 // greater
	VCMPPD     $0x1e, Z8, Z4, K1, K3
	KORW       K2, K3, K2
	VMOVDQU8.Z X11, K2, X0
	VMOVDQU8   X0, K1, (R8)(AX*1)
	EMIT
	ADDQ       $256, SI
	ADDQ       $8, AX
	CMPQ       AX, CX
	JLT        loop
	MOVQ       BX, ret+80(FP)
	VZEROUPPER
	RET

// func apply(s *Step, values []Bounded)
TEXT ·apply(SB), NOSPLIT, $0-32
	CMPB ·avx2(SB), $0 // scalar throughout, so it needs no AVX-512
	JNE  start
	JMP  ·applyPortable(SB)

start:
	MOVQ   s+0(FP), BX
	MOVQ   values_base+8(FP), DI
	MOVQ   Step_Index(BX), SI
	MOVQ   (Step_Index+8)(BX), CX
	MOVQ   Step_Column(BX), R8
	MOVQ   Step_Steepest(BX), R9
	VMOVSD Step_Length(BX), X8
	VMOVSD Step_Square(BX), X9
	VMOVSD Step_Cross(BX), X10
	VMOVSD Step_Floor(BX), X11
	XORL   AX, AX
	JMP    test

loop:
	MOVL   (SI)(AX*4), DX
	SHLQ   $5, DX
	VMOVSD (R8)(AX*8), X0
	VMULSD X0, X8, X1
	VMOVSD Bounded_Value(DI)(DX*1), X2
	VSUBSD X1, X2, X2
	VMOVSD X2, Bounded_Value(DI)(DX*1)
	VMULSD X0, X9, X1
	VMULSD (R9)(AX*8), X10, X2
	VADDSD X2, X1, X1
	VMULSD X0, X1, X1
	VADDSD Bounded_Weight(DI)(DX*1), X1, X1
	VMAXSD X11, X1, X1
	VMOVSD X1, Bounded_Weight(DI)(DX*1)
	INCQ   AX

test:
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET
