//! Compiles our own Java programs: the one that runs JUnit, and the one that rewrites for a trace.

use super::{CLASSES, Javac};
use crate::diagnostic::Failure;
use crate::language::java::server::{Answer, Request};
use crate::language::java::trace::call_sites::{REWRITER, REWRITER_SOURCE};
use crate::language::toolchain::write_file;
use std::path::PathBuf;

pub(super) const TEST_RUNNER: &str = "PatternbookJUnitRunner";
const TEST_RUNNER_SOURCE: &str = include_str!("../PatternbookJUnitRunner.java");
const LAUNCHER_CLASS: &str = "org/junit/platform/launcher/core/LauncherFactory.class";

pub(super) struct TestRunner {
    /// The book's libraries, and JUnit's launcher if they lack it.
    pub libraries: Vec<PathBuf>,
    /// The folder of the runner's own class.
    pub classes: PathBuf,
}

impl Javac<'_> {
    pub(super) fn test_runner(&self) -> Result<&TestRunner, Failure> {
        self.test_runner.get_or_init(|| self.compile_test_runner()).as_ref().map_err(Failure::clone)
    }

    fn compile_test_runner(&self) -> Result<TestRunner, Failure> {
        let mut libraries = self.libraries()?.classpath.clone();
        if !self.libraries()?.has_class(LAUNCHER_CLASS) {
            libraries.push(self.fetch_launcher()?);
        }
        let refusal = Failure::new("cannot start JUnit with these libraries")
            .hint("use the jars of one JUnit release, 5 or later");
        let classes = self.compile_helper(TEST_RUNNER, TEST_RUNNER_SOURCE, &libraries, refusal)?;
        Ok(TestRunner { libraries, classes })
    }

    fn fetch_launcher(&self) -> Result<PathBuf, Failure> {
        let version = self.libraries()?.version_of("junit-platform-engine");
        let (Some(maven), Some(version)) = (self.maven(), version) else {
            return Err(Failure::new("a block has JUnit tests, but the libraries cannot run them").hint(
                "add `org.junit.jupiter:junit-jupiter` to the POM; or add its jars and `junit-platform-launcher` to `classpath`",
            ));
        };
        maven.fetch("org.junit.platform", "junit-platform-launcher", version)
    }

    pub(super) fn compile_rewriter(&self) -> Result<PathBuf, Failure> {
        let refusal = Failure::new("this JDK cannot compile the tracer");
        self.compile_helper(REWRITER, REWRITER_SOURCE, &[], refusal)
    }

    /// Returns the folder of the classes. If javac rejects `source`, its words go into `refusal`.
    fn compile_helper(
        &self,
        class: &str,
        source: &str,
        classpath: &[PathBuf],
        refusal: Failure,
    ) -> Result<PathBuf, Failure> {
        let folder = self.workspace.new_folder(class)?;
        let file = folder.join(format!("{class}.java"));
        write_file(&file, source)?;
        let mut request = Request::new(self.jdk.version, &folder.join(CLASSES))?;
        request.path_option("--class-path", classpath)?;
        request.file(&file);
        match self.ask(&request, &folder)? {
            Answer::Compiled => Ok(folder.join(CLASSES)),
            Answer::OutOfTime => Err(Failure::new("javac does not answer")),
            Answer::Rejected(words) | Answer::Crashed(words) => Err(refusal.detail(&words)),
        }
    }
}
