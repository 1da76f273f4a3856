; As LLVM 3.4 prints it: no label on a numbered block, one type in a load, and metadata as a type.
target triple = "x86_64-pc-linux-gnu"

%struct.pair = type { i32, i32 }

@.str = private unnamed_addr constant [4 x i8] c"%d\0A\00", align 1

define i32 @main(i32, i8**) nounwind uwtable {
  %3 = alloca i32, align 4
  %p = alloca %struct.pair, align 4
  call void @llvm.dbg.declare(metadata !{i32* %3}, metadata !12), !dbg !13
  store i32 1, i32* %3, align 4
  store i32 %0, i32* %3, align 4
  %4 = load i32* %3, align 4
  %5 = icmp sgt i32 %4, 1
  br i1 %5, label %6, label %10

; <label>:6                                       ; preds = %2
  %7 = getelementptr inbounds %struct.pair* %p, i32 0, i32 1
  %8 = load i32* %3, align 4
  store i32 %8, i32* %7
  %9 = call i32 (i8*, ...)* @printf(i8* getelementptr inbounds ([4 x i8]* @.str, i32 0, i32 0), i32 %8)
  br label %10

; <label>:10                                      ; preds = %6, %2
  %11 = phi i32 [ %9, %6 ], [ 0, %2 ]
  ret i32 %11
}

declare void @llvm.dbg.declare(metadata, metadata) nounwind readnone
declare i32 @printf(i8*, ...)

!12 = metadata !{i32 786688, metadata !4, metadata !"count", metadata !5, i32 2, metadata !8, i32 0, i32 0} ; [ DW_TAG_auto_variable ]
!13 = metadata !{i32 2, i32 0, metadata !4, null}
