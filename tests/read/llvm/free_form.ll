; Valid for LLVM 16, though no printer would write it so.
%int = type i32
%"a pair" = type {
  %int,
  <{ i8, i16 }>
}
@text = constant [4 x i8] c"a;
\00"
@rows = global [2 x [2 x i32]] [
  [2 x i32] [i32 1, i32 2],
  [2 x i32] zeroinitializer
], align 16
@other = alias i32, ptr @rows
declare i32 @personality(...) declare void @"may throw"({ i32, i32 }, ...)

define { i32, i32 } @pair(%int %a) { %1 = insertvalue { i32, i32 } undef, i32 %a, 0 ret { i32, i32 } %1 }

define i32 @main()
    personality ptr @personality
{
"the entry": %"x" = alloca %int
  %s = alloca %"a pair"
  call { i32, i32 } @pair(i32 1)
  store i32 0, i32*%x
      , align 4
  %"\79" =
      extractvalue { i32, i32 } %0, 0
  switch i32 %y, label %done [ ; a comment
    i32 0, label %call
    i32 1, label %done
  ]
call: invoke void ({ i32, i32 }, ...) @"may throw"({ i32, i32 } %0,
          ptr %s)
        to label %done unwind label %pad
pad:
  %1 = landingpad { ptr, i32 }
          cleanup
          catch ptr null
  resume { ptr, i32 } %1
done:
  %r = phi i32 [ 0, %"the entry" ], [ 0, %"the entry" ],
               [ %y, %call ]
  ret i32 %r
  ret i32 1}
