/* The tokens of C99 as a flex file. It is spelled differently from c.toml and means the same:
 * regeq lexer diff c.l c.toml
 */
%{
#include "tokens.h"
%}
%option noyywrap noinput nounput 8bit

nondigit        [_[:alpha:]]
digits          [[:digit:]]+
hex_prefix      0(?i:x)
hex_digits      [[:xdigit:]]+
long            l{1,2}|L{1,2}
fraction        {digits}"."{digits}?|"."{digits}
hex_fraction    {hex_digits}("."{hex_digits}?)?|"."{hex_digits}
signed_digits   [-+]?{digits}
real_suffix     (?i:f|l)
escape          (?s:\\.)

%%

[[:space:]]+                    |
\\\n|\\\r\n                     |
"//".*                          |
"/*"[^*]*"*"+([^/*][^*]*"*"+)*"/"   ;

auto        return AUTO;
break       return BREAK;
case        return CASE;
char        return CHAR;
const       return CONST;
continue    return CONTINUE;
default     return DEFAULT;
do          return DO;
double      return DOUBLE;
else        return ELSE;
enum        return ENUM;
extern      return EXTERN;
float       return FLOAT;
for         return FOR;
goto        return GOTO;
if          return IF;
inline      return INLINE;
int         return INT;
long        return LONG;
register    return REGISTER;
restrict    return RESTRICT;
return      return RETURN;
short       return SHORT;
signed      return SIGNED;
sizeof      return SIZEOF;
static      return STATIC;
struct      return STRUCT;
switch      return SWITCH;
typedef     return TYPEDEF;
union       return UNION;
unsigned    return UNSIGNED;
void        return VOID;
volatile    return VOLATILE;
while       return WHILE;
_Bool       return BOOL;
_Complex    return COMPLEX;

{nondigit}({nondigit}|{digits})*    return IDENT;

([1-9]{digits}?|0[0-7]*|{hex_prefix}{hex_digits})([uU]{long}?|{long}[uU]?)?     return INTEGER;

{fraction}{real_suffix}?                                        |
({fraction}|{digits})[Ee]{signed_digits}{real_suffix}?          |
{hex_prefix}{hex_fraction}[Pp]{signed_digits}{real_suffix}?     return REAL;

L?'({escape}|[^\n]{-}['\\])+'       return CHARACTER;
L?\"({escape}|[^\n]{-}["\\])*\"     return STRING;

"["     return LBRACKET;
"]"     return RBRACKET;
"("     return LPAREN;
")"     return RPAREN;
"{"     return LBRACE;
"}"     return RBRACE;
"."     return DOT;
"->"    return ARROW;
"++"    return INCREMENT;
"--"    return DECREMENT;
"&"     return AMP;
"*"     return STAR;
"+"     return PLUS;
"-"     return MINUS;
"~"     return TILDE;
"!"     return BANG;
"/"     return SLASH;
"%"     return PERCENT;
"<<"    return SHL;
">>"    return SHR;
"<"     return LT;
">"     return GT;
"<="    return LE;
">="    return GE;
"=="    return EQ;
"!="    return NE;
"^"     return CARET;
"|"     return PIPE;
"&&"    return AND_AND;
"||"    return OR_OR;
"?"     return QUESTION;
":"     return COLON;
";"     return SEMICOLON;
"..."   return ELLIPSIS;
"="     return ASSIGN;
"*="    return MUL_ASSIGN;
"/="    return DIV_ASSIGN;
"%="    return MOD_ASSIGN;
"+="    return ADD_ASSIGN;
"-="    return SUB_ASSIGN;
"<<="   return SHL_ASSIGN;
">>="   return SHR_ASSIGN;
"&="    return AND_ASSIGN;
"^="    return XOR_ASSIGN;
"|="    return OR_ASSIGN;
","     return COMMA;
"#"     return HASH;
"##"    return HASH_HASH;
