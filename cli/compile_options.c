// The flags of `urfaust FILE`. Each flag of the reference is honoured, or accepted because it
// cannot change the sound, or refused by name with a reason.
#include "cli/compile_options.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "compiler/base/text.h"

static const char no_effect[] = "accepted; has no effect";
static long long discarded;

static const struct option without_effect[] = {
    {"-inpl --in-place", NULL, .help = "accepted; outputs may always be the inputs"},
    {"-vec --vectorize", .help = no_effect},
    {"-vs --vec-size", "N", no_effect, .integer = &discarded, .high = INT_MAX},
    {"-lv --loop-variant", "N", no_effect, .integer = &discarded, .high = INT_MAX},
    {"-mcd --max-copy-delay", "N", no_effect, .integer = &discarded, .high = INT_MAX},
    {"-dlt --delay-line-threshold", "N", no_effect, .integer = &discarded, .high = INT_MAX},
    {"-dfs --deep-first-scheduling", .help = no_effect},
    {"-fun --fun-tasks", .help = no_effect},
    {"-ct --check-table", "N", no_effect, .integer = &discarded, .high = INT_MAX},
    {"-quad --quad-precision-floats -fx --fixed-point",
     .refusal = "the precisions are -single and -double"},
    {"-omp --openmp -pl --par-loop -sch --scheduler -g --group-tasks -ocl --opencl -cuda "
     "--cuda",
     .refusal = "the generated code runs on one thread"},
    {"-os --one-sample -os0 --one-sample0 -os1 --one-sample1 -os2 --one-sample2 -os3 "
     "--one-sample3",
     .refusal = "use --scalar, and call compute with a count of 1"},
    {"-L --library -vhdl --vhdl "
     "-vhdl-trace --vhdl-trace -vhdl-type --vhdl-type -vhdl-msb --vhdl-msb -vhdl-lsb "
     "--vhdl-lsb",
     .refusal = "it belongs to another language, and urfaust writes only C and C++"},
    {"-light --light-mode -cm --compute-mix -mem "
     "--memory-manager -rui --range-ui -inj --inject -es --enable-semantics -fp "
     "--full-parentheses -clang --clang -sts --strict-select -wi --widening-iterations -ni "
     "--narrowing-iterations",
     .refusal = "the generated code has no such variant"},
    {"-fm --fast-math -mapp --math-approximation -exp10 --generate-exp10",
     .refusal = "urfaust chooses the mathematical functions itself"},
    {"-ps --postscript -sd --simplify-diagrams -drf --draw-route-frame -fc "
     "--fold-complexity -mns --max-name-size -sn --simple-names -blur --shadow-blur",
     .refusal = "diagrams take only -svg and -f"},
    {"-e --export-dsp -mdoc --mathdoc -mdlang --mathdoc-lang -stripmdoc "
     "--strip-mdoc-tags",
     .refusal = "urfaust writes C, C++, JSON, XML and SVG"},
    {"-d --details -tg --task-graph -sg --signal-graph -norm --normalized-form",
     .refusal = "`urfaust explain` shows how a program is compiled"},
    {"-wall --warning-all -me --math-exceptions -lcc --local-causality-check",
     .refusal = "all the checks that urfaust has are always on"},
    {0}};

static void check_operands(const struct usage *usage, const struct string_list *operands)
{
    if (operands->count == 0)
        options_refuse(usage, "no file was named");
    if (operands->count > 1 && commands_include(operands->items[0]))
        options_refuse(usage, "the command comes before any option: urfaust %s ...",
                       operands->items[0]);
    if (operands->count > 1)
        options_refuse(usage,
                       "'%s' is a second program: compile one at a time, with -o before the name "
                       "of the output",
                       operands->items[1]);
}

static void check_name(const struct usage *usage, const char *flag, const char *name, bool may_nest)
{
    if (name && !text_is_identifier(name, may_nest))
        options_refuse(usage, "%s takes a C name (letters, digits and _), not '%s'", flag, name);
}

static void check_class(const struct usage *usage, const char *language,
                        const struct architecture_options *names, bool is_final)
{
    if (strcmp(language, "c") != 0 && strcmp(language, "cpp") != 0)
        options_refuse(usage, "-lang %s is not supported: the languages are c and cpp", language);
    if (strcmp(language, "c") == 0 &&
        (names->super_class_name || names->namespace_name || is_final))
        options_refuse(usage, "-scn, -ns and -nvi shape the C++ class: add -lang cpp");
    check_name(usage, "-cn", names->class_name, false);
    check_name(usage, "-scn", names->super_class_name, true);
    check_name(usage, "-ns", names->namespace_name, true);
}

enum query compile_options_query(const struct compile_options *options)
{
    enum query query = 0;
    while (query < QUERY_COUNT && !options->queries[query])
        query++;
    return query;
}

void compile_options_parse(struct compile_options *options, int argc, char **argv)
{
    *options = (struct compile_options){.architecture.class_name = "mydsp"};
    struct architecture_options *architecture = &options->architecture;
    const char *language = stand_in_active() ? "cpp" : "c";
    bool scalar = false, json = false, xml = false, svg = false, macros = false, is_final = false;
    bool dispatch = false;
    long long external = 0, voices = 0, flush = 0, fold = -1;
    double timeout = 120;
    const struct option table[] = {
        {"-o", "FILE", "write the C to FILE, not standard output", .text = &options->output},
        {"-O --output-dir", "DIR", "put all output files in DIR", .text = &options->output_folder},
        {"-lang --language", "c|cpp", "the output language", .text = &language},
        {"-cn --class-name", "NAME", "call the class NAME, not mydsp",
         .text = &architecture->class_name},
        {"-scn --super-class-name", "NAME", "derive the C++ class from NAME, not dsp",
         .text = &architecture->super_class_name},
        {"-ns --namespace", "NAME", "put the C++ class in a namespace",
         .text = &architecture->namespace_name},
        {"-nvi --no-virtual", NULL, "make the C++ class final, with nothing virtual",
         .flag = &is_final},
        {"-uim --user-interface-macros", NULL, "add macros that describe the controls",
         .flag = &macros},
        SCALAR_OPTION(&scalar),
        {"--voices", "N", "make a class with N voices, which keys play", .integer = &voices,
         .low = 1, .high = 256},
        {"--dispatch", NULL, "add vector code for newer x86-64, chosen at init", .flag = &dispatch},
        {"--external-memory", "BYTES",
         "put delay lines and tables from this size up in the host's block", .integer = &external,
         .low = 1, .high = INT_MAX},
        {"-ftz --flush-to-zero", "N", "1 or 2: flush denormals in feedback", .integer = &flush,
         .high = 2},
        {"-a", "FILE", "wrap the C in an architecture file", .text = &architecture->name},
        {"-A --architecture-dir", "DIR", "look for architecture files in DIR too",
         .list = &architecture->folders},
        {"-i --inline-architecture-files", NULL, "inline the architecture's faust/ headers",
         .flag = &architecture->inline_headers},
        {"-json", NULL, "also describe the controls in NAME.dsp.json", .flag = &json},
        {"-xml", NULL, "also describe them in NAME.dsp.xml", .flag = &xml},
        {"-svg --svg", NULL, "also draw the diagram in NAME-svg/", .flag = &svg},
        FOLD_OPTION(&fold),
        {"-t --timeout", "SECONDS", "give up after this long (120; 0 never does)", .real = &timeout,
         .high = INT_MAX},
        {"-time --compilation-time", NULL, "print the time of each pass", .flag = &options->time},
        {"-flist --file-list", NULL, "print the source files read", .flag = &options->list_files},
        {"-v --version", NULL, "print the version", .flag = &options->version},
        {"-dspdir --dspdir", NULL, "print the folder of Faust's official libraries",
         .flag = &options->queries[QUERY_DSPDIR]},
        {"-archdir --archdir", NULL, "print that of its architecture files",
         .flag = &options->queries[QUERY_ARCHDIR]},
        {"-includedir --includedir", NULL, "print that of its headers",
         .flag = &options->queries[QUERY_INCLUDEDIR]},
        {"-libdir --libdir", NULL, "print that of its binary libraries",
         .flag = &options->queries[QUERY_LIBDIR]},
        {"-pathslist --pathslist", NULL, "print the folders searched",
         .flag = &options->queries[QUERY_PATHS]},
        {.more = without_effect}};
    const struct usage usage = {
        NULL,
        "FILE",
        "Compiles a Faust program to C or C++. A FILE of - is standard input.",
        table,
        0,
        SIZE_MAX,
        commands_print};
    options_parse(&options->arguments, &usage, argc, argv);
    if (!options->version && compile_options_query(options) == QUERY_COUNT)
        check_operands(&usage, &options->arguments.operands);
    check_class(&usage, language, architecture, is_final);
    if (options_has_ending(options->output, ".wav .flac .ogg .aiff .aif .mp3"))
        options_refuse(&usage, "this would write C into %s: `urfaust render` makes sound files",
                       options->output);

    urfaust_options *compiler = &options->arguments.compiler;
    compiler->products = URFAUST_C | (json ? URFAUST_JSON : 0) | (xml ? URFAUST_XML : 0) |
                         (svg ? URFAUST_DIAGRAM_PAGES : 0);
    compiler->class_name = architecture->class_name;
    compiler->cpp = strcmp(language, "cpp") == 0;
    compiler->cpp_final = is_final;
    compiler->super_class_name = architecture->super_class_name;
    compiler->namespace_name = architecture->namespace_name;
    compiler->ui_macros = macros;
    compiler->scalar = scalar;
    compiler->dispatch = dispatch;
    compiler->voices = (int)voices;
    compiler->external_bytes = (size_t)external;
    compiler->flush_to_zero = (int)flush;
    compiler->timeout_seconds = timeout;
    compiler->fold_threshold = options_fold_threshold(fold);
}

void compile_options_free(struct compile_options *options)
{
    options_free(&options->arguments);
    free(options->architecture.folders.items);
}
