// The grammar of Faust. After a syntax error the parser resumes at the next `;`.
%require "3.6"
%define api.pure full
%define api.prefix {faust_}
%define api.token.prefix {TOKEN_}
%define api.value.type union
%define api.location.type {struct span}
%define parse.error custom
%locations
%param {struct parser *parser}
%expect 0

%code requires {
#include "compiler/syntax/construct.h"
}

%code provides {
int faust_lex(FAUST_STYPE *value, struct span *span, struct parser *parser);
}

%code {
#include "compiler/base/diagnostic.h"

#include <string.h>

#define YYMAXDEPTH 2000000
#define YYMALLOC(size) context_alloc(parser->context, size)
#define YYFREE(memory) ((void)(memory))
#define YYLLOC_DEFAULT(whole, parts, count)                                                        \
    ((whole) = (count) ? cover(YYRHSLOC(parts, 1), YYRHSLOC(parts, count))                         \
                       : (struct span){YYRHSLOC(parts, 0).offset + YYRHSLOC(parts, 0).length, 0})

#define LEAF(kind, variant, span) construct(parser, kind, variant, span, 0, NULL)
#define NODE(kind, variant, span, ...)                                                             \
    construct(parser, kind, variant, span, COUNT_OF(((struct syntax *[]){__VA_ARGS__})),           \
              (struct syntax *[]){__VA_ARGS__})
#define COMPOSE(how, left, right) construct_pair(parser, SYNTAX_COMPOSE, how, left, right)
#define INFIX(primitive, left, right) construct_pair(parser, SYNTAX_INFIX, primitive, left, right)
#define STATEMENT(...) construct_statement(parser, (struct statement){__VA_ARGS__})

static struct span cover(struct span first, struct span last)
{
    return (struct span){first.offset, last.offset + last.length - first.offset};
}

static struct syntax *spanning(struct syntax *node, struct span span)
{
    node->span = span;
    return node;
}

// Bison calls this only when its stack is full.
static void faust_error(const struct span *span, struct parser *parser, const char *message)
{
    (void)message;
    diagnostic_fail(parser->context, &(struct origin){*span, NULL}, "this nests too deeply");
}
}

%token END 0 "the end of the file"
%token <struct number> NUMBER "a number"
%token <struct symbol *> NAME "a name" STRING "a string" HEADER "a header name"
%token <int> PRIMITIVE "a primitive" COMPARISON "a comparison" ITERATION "an iteration"
%token <int> PRODUCT "an operator" PRECISION "a precision"
%token <int> SWITCH "a button" SLIDER "a slider" BARGRAPH "a bargraph" GROUP "a group"
%token SPLIT "'<:'" MERGE "':>'" ARROW "'=>'" MODULATES "'->'" MDOC "'<mdoc>'"
%token WITH "'with'" LETREC "'letrec'" WHERE "'where'" CASE "'case'" IMPORT "'import'"
%token COMPONENT "'component'" LIBRARY "'library'" ENVIRONMENT "'environment'" DECLARE "'declare'"
%token INPUTS "'inputs'" OUTPUTS "'outputs'" ROUTE "'route'" WAVEFORM "'waveform'"
%token FFUNCTION "'ffunction'" FCONSTANT "'fconstant'" FVARIABLE "'fvariable'" ANY "'any'"
%token INT "'int'" FLOAT "'float'" SOUNDFILE "'soundfile'"

%type <struct block *> statements definitions equations
%type <struct statement *> statement definition equation
%type <struct syntax *> expression argument infix atom name number target
%type <syntax_list *> arguments parameters numbers targets
%type <struct rule *> rules
%type <struct signature *> signature function_names parameter_types value_signature
%type <struct symbol *> header
%type <int> precisions primitive type parameter_type

%precedence WITH
%precedence LETREC
%right SPLIT MERGE
%right ':'
%right ','
%left '~'
%left COMPARISON
%left '+' '-' '|'
%left PRODUCT
%left '^'
%left '@'
%precedence '\''
%precedence '.'
%precedence '(' '['

%%

file: statements { parser->result = $1; }

statements
    : %empty { $$ = NEW(parser->context, struct block); }
    | statements precisions statement { $$ = construct_block(parser, $1, $2, $3); }

definitions
    : %empty { $$ = NEW(parser->context, struct block); }
    | definitions precisions definition { $$ = construct_block(parser, $1, $2, $3); }

equations
    : %empty { $$ = NEW(parser->context, struct block); }
    | equations equation { $$ = construct_block(parser, $1, 0, $2); }

precisions
    : %empty { $$ = 0; }
    | precisions PRECISION { $$ = $1 | $2; }

statement
    : definition
    | IMPORT '(' STRING ')' ';' { $$ = STATEMENT(STATEMENT_IMPORT, @3, .name = $3); }
    | DECLARE NAME STRING ';' { $$ = STATEMENT(STATEMENT_DECLARE, @$, .key = $2, .value = $3); }
    | DECLARE NAME NAME STRING ';'
        { $$ = STATEMENT(STATEMENT_DECLARE, @$, $2, .key = $3, .value = $4); }
    | MDOC { $$ = NULL; }

definition
    : NAME '=' expression ';'
        { $$ = STATEMENT(STATEMENT_DEFINE, @1, $1,
                         .rule = construct_rule(parser, @$, NULL, $3, NULL)); }
    | NAME '(' arguments ')' '=' expression ';'
        { $$ = STATEMENT(STATEMENT_DEFINE, @1, $1,
                         .rule = construct_rule(parser, @$, $3, $6, NULL)); }
    | error ';' { $$ = NULL; }

equation
    : '\'' NAME '=' expression ';'
        { $$ = STATEMENT(STATEMENT_DEFINE, @2, $2,
                         .rule = construct_rule(parser, @$, NULL, $4, NULL)); }
    | error ';' { $$ = NULL; }

expression
    : expression WITH '{' definitions '}'
        { $$ = construct_scoped(NODE(SYNTAX_WITH, 0, $1->span, $1), $4); }
    | expression LETREC '{' equations '}' { $$ = construct_letrec(parser, @$, $1, $4, NULL); }
    | expression LETREC '{' equations WHERE definitions '}'
        { $$ = construct_letrec(parser, @$, $1, $4, $6); }
    | expression SPLIT expression { $$ = COMPOSE(COMPOSE_SPLIT, $1, $3); }
    | expression MERGE expression { $$ = COMPOSE(COMPOSE_MERGE, $1, $3); }
    | expression ':' expression { $$ = COMPOSE(COMPOSE_SEQUENCE, $1, $3); }
    | expression ',' expression { $$ = COMPOSE(COMPOSE_PARALLEL, $1, $3); }
    | expression '~' expression { $$ = COMPOSE(COMPOSE_RECURSION, $1, $3); }
    | infix

// An expression in which a comma ends the argument.
argument
    : argument SPLIT argument { $$ = COMPOSE(COMPOSE_SPLIT, $1, $3); }
    | argument MERGE argument { $$ = COMPOSE(COMPOSE_MERGE, $1, $3); }
    | argument ':' argument { $$ = COMPOSE(COMPOSE_SEQUENCE, $1, $3); }
    | argument '~' argument { $$ = COMPOSE(COMPOSE_RECURSION, $1, $3); }
    | infix

arguments
    : argument { $$ = construct_list(parser, NULL, $1); }
    | arguments ',' argument { $$ = construct_list(parser, $1, $3); }

infix
    : infix COMPARISON infix { $$ = INFIX($2, $1, $3); }
    | infix '+' infix { $$ = INFIX(PRIMITIVE_ADD, $1, $3); }
    | infix '-' infix { $$ = INFIX(PRIMITIVE_SUBTRACT, $1, $3); }
    | infix '|' infix { $$ = INFIX(PRIMITIVE_OR, $1, $3); }
    | infix PRODUCT infix { $$ = INFIX($2, $1, $3); }
    | infix '^' infix { $$ = INFIX(PRIMITIVE_POWER, $1, $3); }
    | infix '@' infix { $$ = INFIX(PRIMITIVE_DELAY, $1, $3); }
    | infix '\'' { $$ = construct_memory(parser, @2, $1); }
    | infix '.' NAME { $$ = construct_named(NODE(SYNTAX_ACCESS, 0, @$, $1), $3); }
    | infix '(' arguments ')' { $$ = construct_apply(parser, @$, $1, $3); }
    | infix '[' definitions ']' { $$ = construct_scoped(NODE(SYNTAX_SUBSTITUTE, 0, @$, $1), $3); }
    | atom

atom
    : number
    | name
    | '-' name { $$ = construct_negation(parser, @1, $2); }
    | '_' { $$ = LEAF(SYNTAX_WIRE, 0, @$); }
    | '!' { $$ = LEAF(SYNTAX_CUT, 0, @$); }
    | primitive { $$ = LEAF(SYNTAX_PRIMITIVE, $1, @$); }
    | '(' expression ')' { $$ = spanning($2, @$); }
    | '\\' '(' parameters ')' '.' '(' expression ')'
        { $$ = construct_function(parser, @$, construct_rule(parser, @$, $3, $7, NULL)); }
    | CASE '{' rules '}' { $$ = construct_case(parser, @$, $3); }
    | '[' targets MODULATES expression ']' { $$ = construct_modulation(@$, $2, $4); }
    | ENVIRONMENT '{' statements '}'
        { $$ = construct_scoped(LEAF(SYNTAX_ENVIRONMENT, 0, @$), $3); }
    | LIBRARY '(' STRING ')' { $$ = construct_named(LEAF(SYNTAX_LIBRARY, 0, @$), $3); }
    | COMPONENT '(' STRING ')' { $$ = construct_named(LEAF(SYNTAX_COMPONENT, 0, @$), $3); }
    | ITERATION '(' NAME ',' argument ',' expression ')'
        { $$ = construct_named(NODE(SYNTAX_ITERATE, $1, @$, $5, $7), $3); }
    | INPUTS '(' expression ')' { $$ = NODE(SYNTAX_INPUTS, 0, @$, $3); }
    | OUTPUTS '(' expression ')' { $$ = NODE(SYNTAX_OUTPUTS, 0, @$, $3); }
    | ROUTE '(' argument ',' argument ')' { $$ = NODE(SYNTAX_ROUTE, 0, @$, $3, $5); }
    | ROUTE '(' argument ',' argument ',' expression ')'
        { $$ = NODE(SYNTAX_ROUTE, 0, @$, $3, $5, $7); }
    | WAVEFORM '{' numbers '}'
        { $$ = construct(parser, SYNTAX_WAVEFORM, 0, @$, $3->count, $3->items); }
    | FFUNCTION '(' signature ',' header ',' STRING ')'
        { $$ = construct_foreign(parser, @$, FOREIGN_FUNCTION, $3, $5); }
    | FCONSTANT '(' value_signature ',' header ')'
        { $$ = construct_foreign(parser, @$, FOREIGN_CONSTANT, $3, $5); }
    | FVARIABLE '(' value_signature ',' header ')'
        { $$ = construct_foreign(parser, @$, FOREIGN_VARIABLE, $3, $5); }
    | SWITCH '(' STRING ')' { $$ = construct_named(LEAF(SYNTAX_WIDGET, $1, @$), $3); }
    | SLIDER '(' STRING ',' argument ',' argument ',' argument ',' argument ')'
        { $$ = construct_named(NODE(SYNTAX_WIDGET, $1, @$, $5, $7, $9, $11), $3); }
    | BARGRAPH '(' STRING ',' argument ',' argument ')'
        { $$ = construct_named(NODE(SYNTAX_WIDGET, $1, @$, $5, $7), $3); }
    | SOUNDFILE '(' STRING ',' argument ')'
        { $$ = construct_named(NODE(SYNTAX_WIDGET, WIDGET_SOUNDFILE, @$, $5), $3); }
    | GROUP '(' STRING ',' expression ')'
        { $$ = construct_named(NODE(SYNTAX_GROUP, $1, @$, $5), $3); }

primitive
    : PRIMITIVE
    | COMPARISON
    | PRODUCT
    | '+' { $$ = PRIMITIVE_ADD; }
    | '-' { $$ = PRIMITIVE_SUBTRACT; }
    | '|' { $$ = PRIMITIVE_OR; }
    | '^' { $$ = PRIMITIVE_POWER; }
    | '@' { $$ = PRIMITIVE_DELAY; }
    | INT { $$ = PRIMITIVE_INT; }
    | FLOAT { $$ = PRIMITIVE_FLOAT; }

name: NAME { $$ = construct_named(LEAF(SYNTAX_NAME, 0, @$), $1); }

parameters
    : name { $$ = construct_list(parser, NULL, $1); }
    | parameters ',' name { $$ = construct_list(parser, $1, $3); }

number
    : NUMBER { $$ = construct_number(parser, @$, $1, 1); }
    | '+' NUMBER { $$ = construct_number(parser, @$, $2, 1); }
    | '-' NUMBER { $$ = construct_number(parser, @$, $2, -1); }

numbers
    : number { $$ = construct_list(parser, NULL, $1); }
    | numbers ',' number { $$ = construct_list(parser, $1, $3); }

rules
    : '(' arguments ')' ARROW expression ';' { $$ = construct_rule(parser, @$, $2, $5, NULL); }
    | rules '(' arguments ')' ARROW expression ';'
        { $$ = construct_rule(parser, cover(@2, @7), $3, $6, $1); }

target
    : STRING { $$ = construct_named(NODE(SYNTAX_MODULATE, 0, @$, NULL), $1); }
    | STRING ':' argument { $$ = construct_named(NODE(SYNTAX_MODULATE, 0, @$, NULL, $3), $1); }

targets
    : target { $$ = construct_list(parser, NULL, $1); }
    | targets ',' target { $$ = construct_list(parser, $1, $3); }

header: HEADER | STRING
    { const char *quoted = text_format(parser->context, "\"%s\"", $1->text);
      $$ = context_symbol(parser->context, quoted, strlen(quoted)); }

type: INT { $$ = 'i'; } | FLOAT { $$ = 'f'; }

parameter_type: type | ANY { $$ = 'a'; }

value_signature: type NAME { $$ = construct_signature(parser, NULL, $2); $$->result = (char)$1; }

function_names
    : value_signature
    | function_names '|' NAME { $$ = construct_signature(parser, $1, $3); }

parameter_types
    : function_names '(' parameter_type
        { $$ = $1; PUSH(parser->context, $$->parameters, (char)$3); }
    | parameter_types ',' parameter_type
        { $$ = $1; PUSH(parser->context, $$->parameters, (char)$3); }

signature
    : function_names '(' ')' { $$ = $1; }
    | parameter_types ')' { $$ = $1; }

%%

static int yyreport_syntax_error(const yypcontext_t *state, struct parser *parser)
{
    yysymbol_kind_t kinds[YYNTOKENS];
    const char *names[YYNTOKENS];
    int count = yypcontext_expected_tokens(state, kinds, YYNTOKENS);
    for (int i = 0; i < count; i++)
        names[i] = yysymbol_name(kinds[i]);
    syntax_error_unexpected(parser, names, count);
    return 0;
}
