import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.junit.platform.commons.annotation.Testable;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Runs the JUnit tests of the classes that its arguments name.
 *
 * <p>Standard output is left to the tests. The lines on standard error are read by messages.rs.
 */
final class PatternbookJUnitRunner implements TestExecutionListener {
    private final LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
    /** JUnit passes over some methods in silence, such as private ones. */
    private final Set<String> unplanned = new LinkedHashSet<>();
    private final List<Runnable> reports = new ArrayList<>();

    public static void main(String[] classes) throws ClassNotFoundException {
        var errors = System.err;
        var runner = new PatternbookJUnitRunner();
        for (String name : classes) {
            runner.select(Class.forName(name, false, ClassLoader.getSystemClassLoader()));
        }
        LauncherFactory.create().execute(runner.request.build(), runner);

        System.setErr(errors);
        // This class is in no archive, so a method reference here would be linked in every run.
        for (Runnable report : runner.reports) {
            report.run();
        }
        for (String method : runner.unplanned) {
            System.err.println("JUnit did not run: " + method);
        }
        System.err.println("JUnit ended.");
        System.out.flush();
        System.exit(runner.reports.isEmpty() && runner.unplanned.isEmpty() ? 0 : 1);
    }

    private void select(Class<?> type) {
        // The tests of an abstract class or an interface are for its subclasses.
        if (Modifier.isAbstract(type.getModifiers())) {
            return;
        }
        if (!type.isMemberClass() || Modifier.isStatic(type.getModifiers())) {
            request.selectors(DiscoverySelectors.selectClass(type));
        }
        for (Method method : type.getDeclaredMethods()) {
            if (isTest(method)) {
                unplanned.add(type.getName() + "." + method.getName());
            }
        }
        for (Class<?> nested : type.getDeclaredClasses()) {
            select(nested);
        }
    }

    private static boolean isTest(Method method) {
        for (var annotation : method.getAnnotations()) {
            if (annotation.annotationType().getName().equals("org.junit.Test")) {
                return true;
            }
        }
        return AnnotationSupport.isAnnotated(method, Testable.class);
    }

    @Override
    public void testPlanExecutionStarted(TestPlan plan) {
        for (TestIdentifier root : plan.getRoots()) {
            for (TestIdentifier test : plan.getDescendants(root)) {
                if (test.getSource().orElse(null) instanceof MethodSource method) {
                    unplanned.remove(method.getClassName() + "." + method.getMethodName());
                }
            }
        }
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
        if (result.getStatus() == TestExecutionResult.Status.FAILED) {
            reports.add(() -> {
                System.err.println("JUnit test failed: " + test.getDisplayName().replace('\n', ' '));
                result.getThrowable().ifPresent(Throwable::printStackTrace);
            });
        }
    }
}
