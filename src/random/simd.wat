;; MT19937, four words at a time. `npm run codegen` turns this into simd.generated.ts.
;;
;; Laid out in one line, the words obey x[k + 624] = x[k + 397] ^ f(x[k], x[k + 1]). The nearest input lies 227 words
;; behind the output, so one vector loop serves, with no wrap-around. The state is the first 624 words of memory.
(module
  (memory (export "memory") 2)

  ;; Advances the state by $bytes (a multiple of 2496, at most 62400). Unless $output is 0, the tempered words are
  ;; stored from that address on.
  (func (export "advance") (param $bytes i32) (param $output i32)
    (local $at i32) (local $next v128) (local $y v128)
    (local $lowBits v128) (local $matrix v128) (local $maskB v128) (local $maskC v128)
    (local.set $lowBits (i32x4.splat (i32.const 0x7fffffff)))
    (local.set $matrix (i32x4.splat (i32.const 0x9908b0df)))
    (local.set $maskB (i32x4.splat (i32.const 0x9d2c5680)))
    (local.set $maskC (i32x4.splat (i32.const 0xefc60000)))
    (loop $words
      (local.set $next (v128.load offset=4 (local.get $at)))
      (local.set $y
        (v128.xor
          (v128.xor
            (v128.load offset=1588 (local.get $at))
            (i32x4.shr_u (v128.bitselect (local.get $next) (v128.load (local.get $at)) (local.get $lowBits))
                         (i32.const 1)))
          (v128.and (i32x4.shr_s (i32x4.shl (local.get $next) (i32.const 31)) (i32.const 31)) (local.get $matrix))))
      (v128.store offset=2496 (local.get $at) (local.get $y))
      (if (local.get $output)
        (then
          (local.set $y (v128.xor (local.get $y) (i32x4.shr_u (local.get $y) (i32.const 11))))
          (local.set $y (v128.xor (local.get $y) (v128.and (i32x4.shl (local.get $y) (i32.const 7)) (local.get $maskB))))
          (local.set $y (v128.xor (local.get $y) (v128.and (i32x4.shl (local.get $y) (i32.const 15)) (local.get $maskC))))
          (v128.store (i32.add (local.get $output) (local.get $at))
                      (v128.xor (local.get $y) (i32x4.shr_u (local.get $y) (i32.const 18))))))
      (br_if $words (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $bytes))))
    (memory.copy (i32.const 0) (local.get $bytes) (i32.const 2496))))
