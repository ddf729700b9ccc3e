//! The command line of each JVM.

use super::helpers::TEST_RUNNER;
use super::modules::{modules_of, names_of};
use super::{CLASSES, Javac, MODULES, SOURCES};
use crate::diagnostic::Failure;
use crate::language::java::PREVIEW;
use crate::language::java::archive::{ClassArchives, Launch};
use crate::language::java::server::joined;
use crate::language::program::{Program, Start, StartKind};
use crate::language::toolchain::process::scrubbed;
use crate::language::toolchain::with_path;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Snippets are short, so start-up is what counts: class sharing, one GC thread, the quick JIT.
const QUICK_START: [&str; 4] =
    ["-Xshare:auto", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"];
const SAME_EVERYWHERE: [&str; 8] = [
    "-Dfile.encoding=UTF-8",
    "-Dstdout.encoding=UTF-8",
    "-Dstderr.encoding=UTF-8",
    "-Duser.language=en",
    "-Duser.country=US",
    "-Duser.timezone=UTC",
    // The JVM's own warnings would go to standard output.
    "-Xlog:disable",
    "-Xlog:all=warning:stderr",
];
/// A library's set-up calls many methods just often enough to be compiled, and then no more.
const LATER_JIT: &str = "-XX:CompileThresholdScaling=2";
/// These would show that an archive loads classes early, and changes the class path's order.
const VIEWS_OF_CLASS_LOADING: [&str; 5] = [
    "getDefinedPackage",
    "getPackages",
    "Package.getPackage",
    "ClassLoadingMXBean",
    "java.class.path",
];

impl Javac<'_> {
    pub(super) fn jvm(&self, working_folder: &Path) -> Command {
        let mut command = scrubbed(&self.jdk.java, working_folder, None);
        command.args(QUICK_START).args(SAME_EVERYWHERE);
        for property in ["-Djava.io.tmpdir=", "-Duser.home="] {
            command.arg(with_path(property, working_folder));
        }
        command
    }

    fn snippet_jvm(&self, working_folder: &Path) -> Command {
        let mut command = self.jvm(working_folder);
        command
            .arg(format!("-Xmx{}k", self.workspace.limits.memory / 1024))
            .args(["-enableassertions", LATER_JIT]);
        command
    }

    /// The command that starts what was compiled in `folder`.
    pub(super) fn launch(
        &self,
        program: &Program,
        start: &Start,
        folder: &Path,
        working_folder: &Path,
    ) -> Result<Command, Failure> {
        let mut command = self.snippet_jvm(working_folder);
        if program.fence.has_option(PREVIEW) {
            command.arg("--enable-preview");
        }
        let modules = modules_of(program);
        if !modules.is_empty() {
            let mut path = vec![folder.join(MODULES)];
            if self.needs_libraries(program) {
                path.extend(self.libraries()?.classpath.iter().cloned());
            }
            command.arg("--module-path").arg(joined(&path)?);
            command.arg("--add-modules").arg(names_of(&modules));
        }
        let classpath = self.class_path_of_run(program, start, folder, &mut command)?;
        command.arg("-cp").arg(joined(&classpath)?);
        if start.kind == StartKind::Tests {
            command.arg(TEST_RUNNER).args(start.name.split(' '));
        } else if starts_from_source(program, start) {
            command.arg("--source").arg(self.release_of(program).to_string());
            command.arg(folder.join(SOURCES).join(&start.name));
        } else {
            command.arg(&start.name);
        }
        Ok(command)
    }

    /// This also gives `jvm` the options for an archive of the libraries' classes.
    fn class_path_of_run(
        &self,
        program: &Program,
        start: &Start,
        folder: &Path,
        jvm: &mut Command,
    ) -> Result<Vec<PathBuf>, Failure> {
        let mut own = vec![folder.join(CLASSES)];
        if start.kind != StartKind::Tests && !self.needs_libraries(program) {
            return Ok(own);
        }
        own.extend(self.project()?);
        let (libraries, archives, name) = if start.kind == StartKind::Tests {
            let runner = self.test_runner()?;
            own.push(runner.classes.clone());
            (&runner.libraries, &self.archives_for_tests, "java-archive-for-tests")
        } else {
            (&self.libraries()?.classpath, &self.archives, "java-archive")
        };
        if can_use_an_archive(program, start)
            && let Some(archives) = archives
                .get_or_init(|| ClassArchives::new(name, libraries, &self.jdk, self.workspace))
        {
            let launch = Launch { libraries: &program.libraries, folder, own: &own };
            return Ok(archives.before_run(&launch, jvm, self.snippet_jvm(folder), self.workspace));
        }
        own.extend_from_slice(libraries);
        Ok(own)
    }
}

/// An archive serves only the options and the modules that it was made with.
fn can_use_an_archive(program: &Program, start: &Start) -> bool {
    modules_of(program).is_empty()
        && !program.fence.has_option(PREVIEW)
        && !starts_from_source(program, start)
        && !program.files.iter().any(|file| could_see_an_archive(&file.text))
}

fn could_see_an_archive(code: &str) -> bool {
    VIEWS_OF_CLASS_LOADING.iter().any(|name| code.contains(name))
}

fn starts_from_source(program: &Program, start: &Start) -> bool {
    start.name == program.files[0].name
}
