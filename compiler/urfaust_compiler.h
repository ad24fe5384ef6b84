// The urfaust compiler: Faust source in; C, JSON, SVG or an explanation out.
//
// Every function may be called from any thread, and compilations share nothing. None prints or
// ends the process: faults come back as diagnostics.
#ifndef URFAUST_COMPILER_H
#define URFAUST_COMPILER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define URFAUST_VERSION "0.1.0"

// What a compilation produces. With none of these it only checks the program.
enum urfaust_product {
    URFAUST_C = 1 << 0,
    URFAUST_JSON = 1 << 1,
    URFAUST_EXPLANATION = 1 << 2,
    URFAUST_DIAGRAM = 1 << 3,       // One self-contained SVG page.
    URFAUST_DIAGRAM_PAGES = 1 << 4, // Linked SVG pages, the first named process.svg.
    URFAUST_XML = 1 << 5            // The description that Faust's -xml gives.
};

// Start from all zeros: zero is the default of every field, and later releases add fields.
typedef struct urfaust_options {
    unsigned products;              // A sum of urfaust_product values.
    const char *class_name;         // "mydsp" by default.
    const char *process_name;       // "process" by default.
    const char *const *import_dirs; // Searched in order, before FAUST_LIB_PATH.
    size_t import_dir_count;
    bool double_precision;
    bool scalar;             // The plain one-loop schedule.
    int flush_to_zero;       // 1 or 2: feedback signals flush denormals, as with Faust's -ftz.
    int fold_threshold;      // Diagrams fold above this many elements, as with Faust's -f.
    double timeout_seconds;  // No limit by default.
    bool host_declares_glue; // The C will follow a definition of UIGlue and MetaGlue: omit ours.

    // When set, the C is for a JIT: it includes no header, and declares the C library functions
    // that it calls. A foreign function for which this returns false is an error.
    bool (*jit_has_function)(const char *name);

    bool ui_macros;               // The macros of Faust's -uim follow the code.
    bool cpp;                     // Faust's C++ class wraps the C. Not for a JIT.
    bool cpp_final;               // The class is final and declares nothing virtual, as with -nvi.
    const char *super_class_name; // "dsp" by default.
    const char *namespace_name;   // Of the class; none by default.

    // A program is compiled with the bundled library or with Faust's official ones, never with
    // both: with the first that has all it needs. This puts the official ones first, if installed.
    bool prefer_official_libraries;

    bool dispatch; // The C has vector code for several levels of x86-64, and picks one at init.
    // If not 0, delay lines and tables of at least this many bytes lie in a block that the host
    // supplies.
    size_t external_bytes;
    const char *explained_pass; // If set, the explanation is the program as this pass leaves it.

    // If not 0, the class has so many voices, which keys play, and the file's `effect` follows
    // them.
    int voices;
    bool omits_effect; // The host puts the effect after the voices itself.
} urfaust_options;

enum urfaust_severity { URFAUST_ERROR, URFAUST_WARNING, URFAUST_NOTE };

// A note belongs to the error or warning before it. One that comes first of all stands alone: it
// says that the program needed the other library.
typedef struct urfaust_diagnostic {
    enum urfaust_severity severity;
    const char *file;
    int line, column;        // From 1; the column counts characters. 0 if the file was unreadable.
    int width;               // The characters to underline.
    const char *message;     // UTF-8, as is the source line.
    const char *source_line; // NULL if there is none to show.
} urfaust_diagnostic;

typedef struct urfaust_page {
    const char *name; // A plain file name.
    const char *text;
} urfaust_page;

typedef struct urfaust_pass_time {
    const char *name;
    double seconds;
} urfaust_pass_time;

// The result owns everything that it points to. A product is NULL unless asked for and `ok`.
typedef struct urfaust_result {
    bool ok;
    int inputs, outputs;
    const char *c;
    const char *json;
    const char *explanation;
    const urfaust_page *pages;
    size_t page_count;
    const urfaust_diagnostic *diagnostics;
    size_t diagnostic_count;
    const char *const *files; // The files read from disk, also when the compilation failed.
    size_t file_count;
    const char *const *definitions; // The names defined at the top of the main file.
    size_t definition_count;
    const urfaust_pass_time *times;
    size_t time_count;
    const char *xml;
    const char *const *absent_files; // Where imports were sought in vain. Paths may repeat.
    size_t absent_file_count;
    double frame_cost; // An estimate in processor ticks, without vectors; for one voice of a class.
} urfaust_result;

// Compiles `length` bytes of `text`, or the file at `path` if `text` is NULL. `path` also names
// the program and places its imports. `options` may be NULL. Returns NULL only if there is no
// memory even for the result; the caller frees any other.
urfaust_result *urfaust_compile(const char *path, const char *text, size_t length,
                                const urfaust_options *options);

void urfaust_result_free(urfaust_result *result);

// Writes the diagnostics as `file:line:column: error: ...` with the source line and a caret.
// Control characters in the user's text are made harmless.
void urfaust_print_diagnostics(const urfaust_result *result, FILE *stream, bool colour);

// The bundled library's files, for `index` from 0 until NULL. The strings live for ever.
const char *urfaust_library_name(size_t index);
const char *urfaust_library_text(size_t index);

#ifdef __cplusplus
}
#endif

#endif
