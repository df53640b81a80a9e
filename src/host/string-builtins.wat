;; The builtins work on a GC array, which no vector instruction can reach. These two functions copy between
;; such an array and linear memory. They go four units at a time, so may pass the end by up to four.
(module
  (type $units (array (mut i16)))
  (import "wasm:js-string" "fromCharCodeArray"
    (func $toString (param (ref null $units) i32 i32) (result (ref extern))))
  (import "wasm:js-string" "intoCharCodeArray"
    (func $fromString (param externref (ref null $units) i32) (result i32)))
  (import "host" "memory" (memory 1))
  (import "host" "capacity" (global $capacity i32))
  (global $scratch (ref $units) (array.new_default $units (i32.add (global.get $capacity) (i32.const 4))))

  (func (export "read") (param $at i32) (param $count i32) (result externref)
    (local $array (ref $units)) (local $i i32)
    (local.set $array (global.get $scratch))
    (loop $next
      (array.set $units (local.get $array) (local.get $i) (i32.load16_u (local.get $at)))
      (array.set $units (local.get $array) (i32.add (local.get $i) (i32.const 1)) (i32.load16_u offset=2 (local.get $at)))
      (array.set $units (local.get $array) (i32.add (local.get $i) (i32.const 2)) (i32.load16_u offset=4 (local.get $at)))
      (array.set $units (local.get $array) (i32.add (local.get $i) (i32.const 3)) (i32.load16_u offset=6 (local.get $at)))
      (local.set $at (i32.add (local.get $at) (i32.const 8)))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 4))) (local.get $count))))
    (call $toString (local.get $array) (i32.const 0) (local.get $count)))

  (func (export "write") (param $text externref) (param $at i32)
    (local $array (ref $units)) (local $count i32) (local $i i32)
    (local.set $array (global.get $scratch))
    (local.set $count (call $fromString (local.get $text) (local.get $array) (i32.const 0)))
    (loop $next
      (i32.store16 (local.get $at) (array.get_u $units (local.get $array) (local.get $i)))
      (i32.store16 offset=2 (local.get $at) (array.get_u $units (local.get $array) (i32.add (local.get $i) (i32.const 1))))
      (i32.store16 offset=4 (local.get $at) (array.get_u $units (local.get $array) (i32.add (local.get $i) (i32.const 2))))
      (i32.store16 offset=6 (local.get $at) (array.get_u $units (local.get $array) (i32.add (local.get $i) (i32.const 3))))
      (local.set $at (i32.add (local.get $at) (i32.const 8)))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 4))) (local.get $count))))))
