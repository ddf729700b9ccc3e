package patternbook.trace;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.IdentityHashMap;
import java.util.Map;

/** One call of a traced program. It must compile for Java 8, and call none of the program's code. */
public final class Recorder {
    private static final int MOST_CALLS = 100_000;
    private static final Map<Object, Integer> NUMBERS = new IdentityHashMap<>();
    private static OutputStream log;
    private static int calls;

    private final int number;
    private boolean hasFailed;

    private Recorder(int number) {
        this.number = number;
    }

    /** Starts a call. A static method has no receiver. */
    public static synchronized Recorder enter(int method, Object receiver) {
        if (calls > MOST_CALLS) {
            return new Recorder(calls);
        }
        String object = receiver == null ? "-\t" : numberOf(receiver) + "\t" + typeOf(receiver);
        return start(">", method + "\t" + object);
    }

    static synchronized Recorder start(String sign, String fields) {
        if (calls < MOST_CALLS) {
            write(sign + "\t" + calls + "\t" + thread() + "\t" + fields);
        } else if (calls == MOST_CALLS) {
            write("!");
        } else {
            return new Recorder(calls);
        }
        return new Recorder(calls++);
    }

    /** Notes that the call ends in an exception. */
    public void fail() {
        hasFailed = true;
    }

    /** Ends the call. */
    public void leave() {
        end("");
    }

    void end(String fields) {
        synchronized (Recorder.class) {
            if (calls <= MOST_CALLS) {
                String end = hasFailed ? "\tfailed" : "\treturned";
                write("<\t" + number + "\t" + thread() + end + fields);
            }
        }
    }

    /** Gives a new object the number that {@code placeholder} had while it was being made. */
    static synchronized void rename(Object placeholder, Object object) {
        NUMBERS.putIfAbsent(object, numberOf(placeholder));
    }

    static synchronized int numberOf(Object object) {
        NUMBERS.putIfAbsent(object, NUMBERS.size());
        return NUMBERS.get(object);
    }

    private static String thread() {
        Thread thread = Thread.currentThread();
        return thread.getName().equals("main") ? "main" : Integer.toString(numberOf(thread));
    }

    static String typeOf(Object receiver) {
        if (receiver instanceof Enum<?>) {
            Enum<?> constant = (Enum<?>) receiver;
            return constant.getDeclaringClass().getSimpleName() + "." + constant.name();
        }
        Class<?> type = receiver.getClass();
        if (!type.isAnonymousClass()) {
            return type.getSimpleName();
        }
        Class<?>[] interfaces = type.getInterfaces();
        Class<?> named = interfaces.length > 0 ? interfaces[0] : type.getSuperclass();
        return "anonymous " + named.getSimpleName();
    }

    /** Unbuffered, since the program may end with {@code System.exit}. */
    private static void write(String line) {
        try {
            if (log == null) {
                log = new FileOutputStream(System.getenv("PATTERNBOOK_TRACE"));
            }
            log.write((line + "\n").getBytes(StandardCharsets.UTF_8));
        } catch (IOException cause) {
            throw new UncheckedIOException(cause);
        }
    }
}
