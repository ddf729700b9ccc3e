import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_String;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_void;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.io.IOException;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassElement;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassModel;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.CodeModel;
import java.lang.classfile.Label;
import java.lang.classfile.MethodModel;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ExceptionCatch;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LineNumber;
import java.lang.classfile.instruction.NewObjectInstruction;
import java.lang.classfile.instruction.TypeCheckInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.AccessFlag;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Makes each call that is written in a compiled program report to {@code LibraryCall}.
 *
 * <p>The arguments are the folder of the classes; a file that lists the written calls as
 * "FILE LINE METHOD" or "FILE new TYPE"; and the index of a constructor among the traced methods.
 * The class path must hold the classes and their libraries.
 */
public final class CallSiteRewriter {
    private static final String PACKAGE = "patternbook/trace/";
    private static final ClassDesc RECORDER = ClassDesc.ofInternalName(PACKAGE + "Recorder");
    private static final ClassDesc CALL = ClassDesc.ofInternalName(PACKAGE + "LibraryCall");
    private static final MethodTypeDesc START =
            MethodTypeDesc.of(CALL, CD_Object, CD_Class, CD_String, CD_String, CD_int);

    private final Path classes;
    private final Set<String> written;
    private final int constructor;

    private CallSiteRewriter(Path classes, Set<String> written, int constructor) {
        this.classes = classes;
        this.written = written;
        this.constructor = constructor;
    }

    /** Rewrites the classes where they lie. */
    public static void main(String[] args) throws IOException {
        var written = new HashSet<>(Files.readAllLines(Path.of(args[1])));
        new CallSiteRewriter(Path.of(args[0]), written, Integer.parseInt(args[2])).rewriteAll();
    }

    private void rewriteAll() throws IOException {
        var resolver = ClassHierarchyResolver.ofResourceParsing(ClassLoader.getSystemClassLoader());
        var format = ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(resolver.cached()));
        List<Path> files;
        try (var all = Files.walk(classes)) {
            files = all.filter(file -> file.toString().endsWith(".class")).toList();
        }
        for (Path file : files) {
            if (!file.startsWith(classes.resolve(PACKAGE))) {
                ClassModel model = format.parse(file);
                Files.write(file, format.transformClass(model, (to, part) -> copy(model, part, to)));
            }
        }
    }

    private void copy(ClassModel model, ClassElement part, ClassBuilder to) {
        if (!(part instanceof MethodModel method) || method.flags().has(AccessFlag.BRIDGE)) {
            to.with(part);
            return;
        }
        var source = model.findAttribute(Attributes.sourceFile());
        String file = source.isPresent() ? source.get().sourceFile().stringValue() : "";
        to.transformMethod(method, (builder, element) -> {
            if (element instanceof CodeModel body) {
                builder.withCode(code -> new Body(file, code, body).write());
            } else {
                builder.with(element);
            }
        });
    }

    /** The name in the source of a class or a primitive type. */
    private static String simpleName(ClassDesc type) {
        String name = type.displayName();
        return name.substring(name.lastIndexOf('$') + 1).replaceFirst("^[0-9]+", "");
    }

    /** Copies the code of one method. */
    private final class Body {
        private final String file;
        private final CodeBuilder code;
        private final List<CodeElement> elements;
        /** The first slot that the method does not use itself. */
        private final int freeSlot;
        private int line;
        /** How many objects await their constructors. */
        private int unfinished;
        /** Set among the initialisers of fields, which run outside the recorded constructor. */
        private boolean isInitialising;

        Body(String file, CodeBuilder code, CodeModel body) {
            this.file = file;
            this.code = code;
            this.elements = body.elementList();
            var method = body.parent().orElseThrow();
            this.freeSlot = method.findAttribute(Attributes.code()).orElseThrow().maxLocals();
        }

        void write() {
            // The first handler that fits is taken, so the method's own must follow ours.
            var handlers = new ArrayList<ExceptionCatch>();
            for (int at = 0; at < elements.size(); at++) {
                CodeElement element = elements.get(at);
                if (element instanceof ExceptionCatch handler) {
                    handlers.add(handler);
                } else if (element instanceof InvokeInstruction call) {
                    invoke(call, at + 1 < elements.size() ? elements.get(at + 1) : null);
                } else {
                    if (element instanceof LineNumber number) {
                        line = number.line();
                    } else if (element instanceof NewObjectInstruction) {
                        unfinished++;
                    }
                    code.with(element);
                }
            }
            handlers.forEach(code::with);
        }

        private void invoke(InvokeInstruction call, CodeElement next) {
            ClassDesc owner = call.owner().asSymbol();
            boolean isWritten = false;
            if (owner.equals(RECORDER)) {
                // A constructor that the tracer added ends at once, before the initialisers.
                if (call.name().equalsString("enter") && !(next instanceof InvokeInstruction)) {
                    isInitialising = false;
                }
            } else if (!call.name().equalsString(INIT_NAME)) {
                isWritten = written.contains(file + " " + line + " " + call.name().stringValue());
            } else if (unfinished == 0) {
                isInitialising = true;
            } else {
                unfinished--;
                boolean isOwn = Files.exists(classes.resolve(call.owner().asInternalName() + ".class"));
                isWritten = !isOwn && written.contains(file + " new " + simpleName(owner));
            }
            if (isWritten) {
                record(call, next);
            } else {
                code.with(call);
            }
        }

        private void record(InvokeInstruction call, CodeElement next) {
            int callSlot = freeSlot;
            int constructorSlot = freeSlot + 1;
            // The arguments lie above the receiver, so they wait in slots while the call is logged.
            List<ClassDesc> parameters = call.typeSymbol().parameterList();
            int firstArgument = freeSlot + 2;
            for (int at = parameters.size() - 1; at >= 0; at--) {
                code.storeLocal(TypeKind.from(parameters.get(at)), firstArgument + 2 * at);
            }
            if (isInitialising) {
                code.loadConstant(constructor).aload(0);
                code.invokestatic(RECORDER, "enter", MethodTypeDesc.of(RECORDER, CD_int, CD_Object));
                code.astore(constructorSlot);
            }
            start(call);
            code.astore(callSlot);
            for (int at = 0; at < parameters.size(); at++) {
                code.loadLocal(TypeKind.from(parameters.get(at)), firstArgument + 2 * at);
            }

            Label before = code.newBoundLabel();
            code.with(call);
            Label after = code.newBoundLabel();
            Label returned = code.newLabel();
            code.goto_(returned);
            code.exceptionCatchAll(before, after, code.newBoundLabel());
            code.aload(callSlot).invokevirtual(CALL, "failed", MTD_void);
            if (isInitialising) {
                code.aload(constructorSlot).dup().invokevirtual(RECORDER, "fail", MTD_void);
                code.invokevirtual(RECORDER, "leave", MTD_void);
            }
            code.athrow();

            code.labelBinding(returned).aload(callSlot);
            if (call.name().equalsString(INIT_NAME)) {
                code.swap().invokevirtual(CALL, "created", MethodTypeDesc.of(CD_void, CD_Object));
            } else {
                code.loadConstant(result(call, next));
                code.invokevirtual(CALL, "returned", MethodTypeDesc.of(CD_void, CD_String));
            }
            if (isInitialising) {
                code.aload(constructorSlot).invokevirtual(RECORDER, "leave", MTD_void);
            }
        }

        /** Pushes the {@code LibraryCall}. For a constructor, a copy of the object stays below it. */
        private void start(InvokeInstruction call) {
            int arguments = call.typeSymbol().parameterCount();
            if (call.opcode() == Opcode.INVOKESTATIC) {
                code.aconst_null();
            } else {
                code.dup();
            }
            code.loadConstant(call.owner().asSymbol());
            if (call.name().equalsString(INIT_NAME)) {
                code.loadConstant(arguments);
                code.invokestatic(CALL, "create", MethodTypeDesc.of(CALL, CD_Class, CD_int));
                return;
            }
            code.loadConstant(call.name().stringValue()).loadConstant(call.type().stringValue());
            boolean isDirect =
                    call.opcode() == Opcode.INVOKESTATIC || call.opcode() == Opcode.INVOKESPECIAL;
            code.loadConstant(arguments).invokestatic(CALL, isDirect ? "direct" : "virtual", START);
        }

        /** A generic result is erased, and the cast that follows the call gives it back. */
        private String result(InvokeInstruction call, CodeElement next) {
            ClassDesc type = call.typeSymbol().returnType();
            if (type.equals(CD_void)) {
                return "";
            }
            if (next instanceof TypeCheckInstruction cast && cast.opcode() == Opcode.CHECKCAST) {
                return simpleName(cast.type().asSymbol());
            }
            return simpleName(type);
        }
    }
}
