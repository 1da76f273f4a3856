; Mistakes that a first compiler often makes. LLVM stops at the first; tacls explains them all.

; %double exists only if the branch goes to %then.
define i32 @dominance(i32 %n) {
entry:
  %positive = icmp sgt i32 %n, 0
  br i1 %positive, label %then, label %done
then:
  %double = mul i32 %n, 2
  br label %done
done:
  ret i32 %double
}

; A phi needs a value for each block that jumps to it.
define i32 @join(i1 %c) {
entry:
  br i1 %c, label %then, label %done
then:
  br label %done
done:
  %result = phi i32 [ 1, %then ]
  ret i32 %result
}

; A block never runs on into the next.
define void @terminator(ptr %p) {
entry:
  store i32 0, ptr %p
next:
  ret void
}

; The first block has no label, so it takes the number 1.
define i32 @numbers(i32 %0) {
  %1 = add i32 %0, 1
  ret i32 %1
}

; A comparison gives an i1, which needs a zext to become an i32.
define i32 @types(i32 %a, i32 %b) {
entry:
  %less = icmp slt i32 %a, %b
  ret i32 %less
}
