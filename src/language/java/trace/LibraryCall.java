package patternbook.trace;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;

/**
 * One call that is written in a traced program, which is logged if it goes to a library. Only the
 * real receiver can tell that. It must compile for Java 8, and call none of the program's code.
 */
public final class LibraryCall {
    private static final LibraryCall UNLOGGED = new LibraryCall(null, null);

    private final Recorder recorder;
    /** Stands for the object that a constructor is making. */
    private final Object placeholder;

    private LibraryCall(Recorder recorder, Object placeholder) {
        this.recorder = recorder;
        this.placeholder = placeholder;
    }

    /** Starts a call that is dispatched on its receiver. */
    public static LibraryCall virtual(
            Object receiver, Class<?> owner, String name, String descriptor, int arguments) {
        if (receiver == null || hasOwnBody(receiver.getClass(), name, descriptor)) {
            return UNLOGGED;
        }
        return start(describe(receiver), owner, name, arguments, null);
    }

    /** Starts a call through {@code super}, or a static one, which has no receiver. */
    public static LibraryCall direct(
            Object receiver, Class<?> owner, String name, String descriptor, int arguments) {
        if (hasOwnBody(owner, name, descriptor)) {
            return UNLOGGED;
        }
        String object = receiver == null ? "-\t" + owner.getSimpleName() : describe(receiver);
        return start(object, owner, name, arguments, null);
    }

    /** Starts a call of a library's constructor. */
    public static LibraryCall create(Class<?> type, int arguments) {
        Object placeholder = new Object();
        return start(identity(placeholder, type) + publicName(type), type, "", arguments, placeholder);
    }

    /** Ends a call that has returned. {@code result} is empty for {@code void}. */
    public void returned(String result) {
        if (recorder != null) {
            recorder.end("\t" + result);
        }
    }

    /** Ends the call of a constructor. */
    public void created(Object object) {
        Recorder.rename(placeholder, object);
        recorder.leave();
    }

    /** Ends a call that has thrown. */
    public void failed() {
        if (recorder != null) {
            recorder.fail();
            recorder.leave();
        }
    }

    private static LibraryCall start(
            String object, Class<?> owner, String name, int arguments, Object placeholder) {
        String fields = object + "\t" + owner.getSimpleName() + "\t" + name + "\t" + arguments;
        return new LibraryCall(Recorder.start("+", fields), placeholder);
    }

    private static String describe(Object receiver) {
        Class<?> type = receiver.getClass();
        boolean isNamedInProgram = receiver instanceof Enum<?> || isOwn(type) && !type.isSynthetic();
        return identity(receiver, type)
                + (isNamedInProgram ? Recorder.typeOf(receiver) : publicName(type));
    }

    /** Whether two equal strings or boxed numbers are one object is an accident of the JVM. */
    private static String identity(Object object, Class<?> type) {
        boolean isValue = type == String.class || MethodType.methodType(type).hasWrappers();
        return isValue ? "-\t" : Recorder.numberOf(object) + "\t";
    }

    /** A library's private classes change with its version, so they go by a public supertype. */
    private static String publicName(Class<?> type) {
        if (type.isArray()) {
            return "array";
        }
        if (Proxy.isProxyClass(type) && type.getInterfaces().length > 0) {
            return "proxy " + type.getInterfaces()[0].getSimpleName();
        }
        for (Class<?> each = type; each != Object.class; each = each.getSuperclass()) {
            if (isPublic(each) && (each == type || !each.getSimpleName().startsWith("Abstract"))) {
                return each.getSimpleName();
            }
            for (Class<?> implemented : each.getInterfaces()) {
                boolean isMarker = implemented.getMethods().length == 0;
                if (!isMarker && (isPublic(implemented) || isOwn(implemented))) {
                    return implemented.getSimpleName();
                }
            }
        }
        return type.isAnonymousClass() || type.isSynthetic() ? "Object" : type.getSimpleName();
    }

    private static boolean isPublic(Class<?> type) {
        String name = type.getName();
        boolean isInternal = name.startsWith("sun.") || name.startsWith("jdk.internal.");
        return Modifier.isPublic(type.getModifiers()) && !isInternal;
    }

    /** The program's classes, and those of its lambdas, come from the same folder as this one. */
    private static boolean isOwn(Class<?> type) {
        return type.getProtectionDomain() == LibraryCall.class.getProtectionDomain();
    }

    /** Whether {@code type} declares the method in the program, or inherits it from there. */
    private static boolean hasOwnBody(Class<?> type, String name, String descriptor) {
        if (type == null || !isOwn(type)) {
            return false;
        }
        for (Method method : type.getDeclaredMethods()) {
            if (method.getName().equals(name)
                    && !Modifier.isAbstract(method.getModifiers())
                    && descriptorOf(method).equals(descriptor)) {
                return true;
            }
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (hasOwnBody(implemented, name, descriptor)) {
                return true;
            }
        }
        return hasOwnBody(type.getSuperclass(), name, descriptor);
    }

    private static String descriptorOf(Method method) {
        return MethodType.methodType(method.getReturnType(), method.getParameterTypes())
                .toMethodDescriptorString();
    }
}
