//! One long-lived JVM compiles every snippet, and a fresh one runs each.

use super::archive::ClassArchive;
use super::imports::dotted_name;
use super::jdk::Jdk;
use super::lexicon::LEXICON;
use super::libraries::{self, Libraries};
use super::maven::Maven;
use super::server::{Answer, Request, Server, joined};
use super::trace::call_sites::{self, REWRITER, REWRITER_SOURCE};
use super::{Java, PREVIEW, messages};
use crate::diagnostic::Failure;
use crate::language::program::tokens::tokenize;
use crate::language::program::{Fault, Program, Start, StartKind};
use crate::language::toolchain::process::{Finished, scrubbed};
use crate::language::toolchain::results::{Compiled, Crash};
use crate::language::toolchain::{
    Toolchain, Workspace, check_machine, create_folder, with_path, write_file, write_sources,
};
use crate::language::trace::Instrumented;
use foldhash::HashSet;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::sync::{Mutex, OnceLock, PoisonError};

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
const TEST_RUNNER: &str = "PatternbookJUnitRunner";
const TEST_RUNNER_SOURCE: &str = include_str!("PatternbookJUnitRunner.java");
const LAUNCHER_CLASS: &str = "org/junit/platform/launcher/core/LauncherFactory.class";

/// The folders within a snippet's own.
const SOURCES: &str = "src";
const CLASSES: &str = "classes";
const MODULES: &str = "modules";

/// Each of the lazy parts is made once, when a program first needs it.
pub(super) struct Javac<'a> {
    java: &'a Java,
    jdk: Jdk,
    label: String,
    workspace: &'a Workspace<'a>,
    /// Started again after a snippet has brought it down.
    server: Mutex<Option<Server>>,
    top_level_names: HashSet<String>,
    libraries: OnceLock<Result<Libraries, Failure>>,
    /// The folder of the project's classes; `None` if it has no sources, or they do not compile.
    project: OnceLock<Result<Option<PathBuf>, Failure>>,
    /// What running tests adds to the class path.
    test_runner: OnceLock<Result<Vec<PathBuf>, Failure>>,
    /// The folder of the classes that rewrite a traced program.
    rewriter: OnceLock<Result<PathBuf, Failure>>,
    archive: OnceLock<Option<ClassArchive>>,
}

/// A `module-info.java` of a program, with the files at and below its folder.
struct Module {
    name: String,
    /// Empty, or with a closing `/`.
    folder: String,
}

impl<'a> Javac<'a> {
    pub(super) fn new(java: &'a Java, jdk: Jdk, workspace: &'a Workspace<'a>) -> Self {
        Self {
            java,
            label: format!("javac {}", jdk.version),
            jdk,
            workspace,
            server: Mutex::new(None),
            top_level_names: libraries::top_level_names(java, &workspace.book),
            libraries: OnceLock::new(),
            project: OnceLock::new(),
            test_runner: OnceLock::new(),
            rewriter: OnceLock::new(),
            archive: OnceLock::new(),
        }
    }

    fn jvm(&self, working_folder: &Path) -> Command {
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
            .arg("-enableassertions");
        command
    }

    fn ask(&self, request: &Request, folder: &Path) -> Result<Answer, Failure> {
        let mut slot = self.server.lock().unwrap_or_else(PoisonError::into_inner);
        let mut server = match slot.take() {
            Some(server) => server,
            None => {
                let root = self.workspace.scratch()?;
                Server::start(self.jvm(root), root, self.workspace.limits.compile_time())?
            }
        };
        let answer = server.compile(request, folder)?;
        if matches!(answer, Answer::Compiled | Answer::Rejected(_)) {
            *slot = Some(server);
        }
        Ok(answer)
    }

    fn maven(&self) -> Option<Maven<'_>> {
        Some(Maven { pom: self.java.pom.as_ref()?, jdk: &self.jdk, workspace: self.workspace })
    }

    fn needs_libraries(&self, program: &Program) -> bool {
        libraries::are_needed(self.java, program, &self.top_level_names)
    }

    fn libraries(&self) -> Result<&Libraries, Failure> {
        let resolved = self
            .libraries
            .get_or_init(|| Libraries::resolve(self.java, self.maven(), self.workspace));
        resolved.as_ref().map_err(Failure::clone)
    }

    /// What `program` is compiled and run against.
    fn classpath(&self, program: &Program) -> Result<Vec<PathBuf>, Failure> {
        if !self.needs_libraries(program) {
            return Ok(Vec::new());
        }
        Ok(self.project()?.into_iter().chain(self.libraries()?.classpath.iter().cloned()).collect())
    }

    fn project(&self) -> Result<Option<PathBuf>, Failure> {
        self.project.get_or_init(|| self.compile_project()).clone()
    }

    fn compile_project(&self) -> Result<Option<PathBuf>, Failure> {
        let Libraries { classpath, sources, .. } = self.libraries()?;
        if sources.is_empty() {
            return Ok(None);
        }
        (self.workspace.announce)("Compiling", "the project's Java sources");
        let folder = self.workspace.new_folder("java-project")?;
        let mut request = Request::new(self.java.release, &folder.join(CLASSES))?;
        request.path_option("--class-path", classpath)?;
        // Libraries such as Jackson read the names of parameters.
        request.option("-parameters");
        for file in sources {
            request.file(file);
        }
        let is_compiled = matches!(self.ask(&request, &folder)?, Answer::Compiled);
        Ok(Some(folder.join(CLASSES)).filter(|_| is_compiled))
    }

    fn compile_test_runner(&self) -> Result<Vec<PathBuf>, Failure> {
        let libraries = self.libraries()?;
        let mut added = Vec::new();
        if !libraries.has_class(LAUNCHER_CLASS) {
            let (Some(maven), Some(version)) =
                (self.maven(), libraries.version_of("junit-platform-engine"))
            else {
                return Err(Failure::new("a block has JUnit tests, but the libraries cannot run them").hint(
                    "add `org.junit.jupiter:junit-jupiter` to the POM; or add its jars and `junit-platform-launcher` to `classpath`",
                ));
            };
            added.push(maven.fetch("org.junit.platform", "junit-platform-launcher", version)?);
        }
        let folder = self.workspace.new_folder("java-test-runner")?;
        let source = folder.join(format!("{TEST_RUNNER}.java"));
        write_file(&source, TEST_RUNNER_SOURCE)?;
        let mut request = Request::new(self.jdk.version, &folder.join(CLASSES))?;
        request.path_option("--class-path", &[libraries.classpath.as_slice(), &added].concat())?;
        request.file(&source);
        match self.ask(&request, &folder)? {
            Answer::Compiled => added.push(folder.join(CLASSES)),
            Answer::OutOfTime => return Err(Failure::new("javac does not answer")),
            Answer::Rejected(words) | Answer::Crashed(words) => {
                return Err(Failure::new("cannot start JUnit with these libraries")
                    .detail(&words)
                    .hint("use the jars of one JUnit release, 5 or later"));
            }
        }
        Ok(added)
    }

    fn compile_rewriter(&self) -> Result<PathBuf, Failure> {
        let folder = self.workspace.new_folder("java-rewriter")?;
        let source = folder.join(format!("{REWRITER}.java"));
        write_file(&source, REWRITER_SOURCE)?;
        let mut request = Request::new(self.jdk.version, &folder.join(CLASSES))?;
        request.file(&source);
        match self.ask(&request, &folder)? {
            Answer::Compiled => Ok(folder.join(CLASSES)),
            Answer::OutOfTime => Err(Failure::new("javac does not answer")),
            Answer::Rejected(words) | Answer::Crashed(words) => {
                Err(Failure::new("this JDK cannot compile the tracer").detail(&words))
            }
        }
    }

    /// A request with the options that every file of `program` shares.
    fn request(&self, program: &Program, out: &Path) -> Result<Request, Failure> {
        let mut request = Request::new(self.release_of(program), out)?;
        if program.fence.has_option(PREVIEW) {
            request.option("--enable-preview");
        }
        Ok(request)
    }

    /// A JDK has only the preview features of its own release.
    fn release_of(&self, program: &Program) -> u16 {
        if program.fence.has_option(PREVIEW) { self.jdk.version } else { program.version }
    }

    /// The program's modules are compiled first, and its other files against them.
    fn requests(
        &self,
        program: &Program,
        folder: &Path,
        paths: &[PathBuf],
    ) -> Result<Vec<Request>, Failure> {
        let classpath = self.classpath(program)?;
        let modules = modules_of(program);
        let mut in_modules = None;
        let mut others = self.request(program, &folder.join(CLASSES))?;
        others.path_option("--class-path", &classpath)?;
        if self.needs_libraries(program) && self.project()?.is_none() {
            // The project does not compile as a whole, so only the blocks that reach a fault fail.
            others.path_option("--source-path", &self.java.sourcepath)?;
        }
        if !modules.is_empty() {
            others.path_option("--module-path", &[folder.join(MODULES)])?;
            others.option(&format!("--add-modules={}", names_of(&modules)));
            let request = in_modules.insert(self.request(program, &folder.join(MODULES))?);
            if self.needs_libraries(program) {
                request.path_option("--module-path", &self.libraries()?.classpath)?;
            }
        }
        for (file, path) in program.files.iter().zip(paths) {
            let is_generated = path.is_relative();
            let module = modules
                .iter()
                .find(|module| !is_generated && file.name.starts_with(&module.folder));
            match (module, &mut in_modules) {
                (Some(module), Some(request)) => {
                    if path.ends_with("module-info.java")
                        && let Some(root) = path.parent()
                    {
                        request.option("--module-source-path");
                        request.option(&format!("{}={}", module.name, root.display()));
                    }
                    request.file(path);
                }
                _ if is_generated => others.launched_file(&folder.join(SOURCES).join(path)),
                _ => others.file(path),
            }
        }
        Ok(in_modules.into_iter().chain([others]).filter(Request::has_files).collect())
    }
}

impl Toolchain for Javac<'_> {
    fn label(&self) -> &str {
        &self.label
    }

    fn inputs(&self, program: &Program) -> Result<String, Failure> {
        let libraries = if self.needs_libraries(program) { &self.libraries()?.digest } else { "" };
        Ok(format!("{} {libraries}", self.jdk.build))
    }

    fn compile(&self, program: &Program, folder: &Path) -> Result<Compiled, Failure> {
        let sources = folder.join(SOURCES);
        create_folder(&sources)?;
        write_sources(program, &sources)?;
        let paths = paths_in_messages(program, &sources);
        for request in self.requests(program, folder, &paths)? {
            match self.ask(&request, folder)? {
                Answer::Compiled => {}
                Answer::OutOfTime => return Ok(Compiled::OutOfTime),
                Answer::Crashed(words) => {
                    check_machine(&words, program)?;
                    return Ok(Compiled::Crashed(words));
                }
                Answer::Rejected(words) => {
                    check_machine(&words, program)?;
                    return messages::rejection(&words, program, &paths, self.java.has_libraries());
                }
            }
        }
        Ok(Compiled::Accepted)
    }

    fn finish_instrumenting(
        &self,
        instrumented: &Instrumented,
        folder: &Path,
    ) -> Result<Option<Fault>, Failure> {
        if instrumented.libraries.is_empty() {
            return Ok(None);
        }
        if let Some(fault) = call_sites::obstacle(instrumented, self.jdk.version) {
            return Ok(Some(fault));
        }
        let rewriter = self.rewriter.get_or_init(|| self.compile_rewriter()).clone()?;
        let mut classpath = vec![rewriter, folder.join(CLASSES)];
        classpath.extend(self.classpath(&instrumented.program)?);
        let mut jvm = self.jvm(folder);
        jvm.arg("-cp").arg(joined(&classpath)?);
        call_sites::rewrite(instrumented, &folder.join(CLASSES), jvm, &self.workspace.limits)
    }

    fn command(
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
        let mut classpath = vec![folder.join(CLASSES)];
        if self.needs_libraries(program) {
            classpath.extend(self.project()?);
            let jars = &self.libraries()?.classpath;
            // An archive serves only the options that it was made with.
            if modules.is_empty()
                && !program.fence.has_option(PREVIEW)
                && let Some(archive) =
                    self.archive.get_or_init(|| ClassArchive::new(jars, &self.jdk, self.workspace))
            {
                let spare = self.snippet_jvm(folder);
                archive.before_run(&program.libraries, folder, &mut command, spare, self.workspace);
                classpath = archive.class_path(&program.libraries, &mut command, &classpath);
            } else {
                classpath.extend_from_slice(jars);
            }
        }
        if start.kind == StartKind::Tests {
            classpath.extend(self.test_runner.get_or_init(|| self.compile_test_runner()).clone()?);
        }
        command.arg("-cp").arg(joined(&classpath)?);
        if start.kind == StartKind::Tests {
            command.arg(TEST_RUNNER).args(start.name.split(' '));
        } else if start.name == program.files[0].name {
            command.arg("--source").arg(self.release_of(program).to_string());
            command.arg(folder.join(SOURCES).join(&start.name));
        } else {
            command.arg(&start.name);
        }
        Ok(command)
    }

    fn after_run(&self, program: &Program, folder: &Path) {
        if let Some(Some(archive)) = self.archive.get() {
            archive.after_run(&program.libraries, folder);
        }
    }

    fn examine(
        &self,
        program: &Program,
        start: &Start,
        status: ExitStatus,
        run: &mut Finished,
    ) -> Result<Option<Crash>, Failure> {
        messages::crash(program, start.kind, status, run)
    }
}

/// How javac names each file: a generated one by its name alone, and any other by its full path.
fn paths_in_messages(program: &Program, sources: &Path) -> Vec<PathBuf> {
    if let Some(file) = &program.project_file {
        return vec![crate::language::settings::normalised(&file.source.path)];
    }
    let mut paths = Vec::new();
    for file in &program.files {
        paths.push(if file.is_generated {
            PathBuf::from(&file.name)
        } else {
            sources.join(&file.name)
        });
    }
    paths
}

/// The innermost comes first.
fn modules_of(program: &Program) -> Vec<Module> {
    let mut modules = Vec::new();
    for file in &program.files {
        let Some(folder) = file.name.strip_suffix("module-info.java") else { continue };
        let tokens = tokenize(&file.text, &LEXICON);
        let Some(keyword) = tokens.iter().position(|token| token.text == "module") else {
            continue;
        };
        if tokens.get(keyword + 1).is_some_and(|name| name.text.starts_with(char::is_alphabetic)) {
            modules.push(Module {
                name: dotted_name(&tokens[keyword + 1..]),
                folder: folder.to_owned(),
            });
        }
    }
    modules.sort_by_key(|module| std::cmp::Reverse(module.folder.len()));
    modules
}

fn names_of(modules: &[Module]) -> String {
    modules.iter().map(|module| module.name.as_str()).collect::<Vec<_>>().join(",")
}
