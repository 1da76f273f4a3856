; LLVM IR, as a simple compiler writes it. An alloca that is only loaded and stored is a variable.
; Hover over a name, and try the quick fixes.

@format = constant [4 x i8] c"%d\0A\00"

declare i32 @printf(ptr, ...)

; The sum of the squares below %n.
define i32 @squares(i32 %n) {
entry:
  %sum = alloca i32
  %i = alloca i32
  %last = alloca i32
  store i32 1, ptr %sum                ; a dead store: the next line overwrites it
  store i32 0, ptr %sum
  store i32 0, ptr %i
  br label %test

test:
  %0 = load i32, ptr %i
  %1 = icmp slt i32 %0, %n
  br i1 %1, label %body, label %done

body:
  %2 = load i32, ptr %i                ; redundant: %0 has this value. The fix renumbers what follows
  %3 = mul i32 %2, %2
  store i32 %3, ptr %last
  %4 = load i32, ptr %sum
  %5 = add i32 %4, %3
  store i32 %5, ptr %sum
  %6 = add i32 %2, 1
  store i32 %6, ptr %i
  br label %test

done:
  %7 = load i32, ptr %last             ; uninitialised if the loop never runs
  %8 = call i32 (ptr, ...) @printf(ptr @format, i32 %7)
  %9 = load i32, ptr %sum
  ret i32 %9
}

define i32 @main() {
entry:
  %limit = mul i32 2, 5                ; always 10
  %total = call i32 @squares(i32 %limit)
  call i32 (ptr, ...) @printf(ptr @format, i32 %total)
  ret i32 0
}
