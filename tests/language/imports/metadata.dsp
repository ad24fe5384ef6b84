declare name "Own name";
declare author "First";
declare author "Second";
import("parts/declared.lib");
process = used(1);
// expect metadata: name = Own name
// expect metadata: filename = metadata.dsp
// expect metadata: author = First
// expect metadata: contributor = Second
// expect metadata: parts/declared.lib/author = The library's author
// expect metadata: parts/declared.lib/used:tag = yes
// expect metadata: parts/declared.lib/unused:tag = (none)
