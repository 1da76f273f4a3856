; Debug records, and the flags and attributes that LLVM 17 to 19 brought.
define range(i32 0, 9) i32 @main(i32 noundef %0, ptr nocapture readonly %1) local_unnamed_addr #0 !dbg !5 {
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
    #dbg_declare(ptr %3, !10, !DIExpression(), !12)
    #dbg_declare(ptr %4, !11, !DIExpression(), !12)
  store i32 1, ptr %3, align 4, !dbg !12
  store i32 2, ptr %4, align 4, !dbg !12
  %5 = zext nneg i32 %0 to i64
  %6 = or disjoint i64 %5, 1
  %7 = getelementptr inbounds nuw i8, ptr %1, i64 %6
  %8 = load i8, ptr %7, align 1, !range !13, !noundef !{}
  %9 = trunc nuw i8 %8 to i1
  %10 = add <2 x i32> splat (i32 1), <i32 1, i32 poison>
    #dbg_value(!DIArgList(i64 %5, <2 x i32> %10), !10, !DIExpression(DW_OP_LLVM_arg, 0), !12)
  %11 = load i32, ptr %4, align 4
  %12 = icmp samesign ult i32 %0, %11
  %13 = and i1 %9, %12
  %14 = zext i1 %13 to i32
  %15 = tail call range(i32 0, 33) i32 @llvm.ctpop.i32(i32 %14)
  ret i32 %15
}

attributes #0 = { nounwind memory(argmem: read) "frame-pointer"="all" }

!10 = !DILocalVariable(name: "x", scope: !5, file: !1, line: 2, type: !9)
!11 = !DILocalVariable(name: "x", scope: !6, file: !1, line: 3, type: !9)
