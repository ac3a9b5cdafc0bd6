#compdef reckon

_arguments -S \
    '*-e[run code and print its last expression]:code: ' \
    '--dialect=[the language]:dialect:(reckon cmm currency date matrix simpl)' \
    '--engine=[the back end]:back end:(native vm)' \
    '*--rates=[load a table of exchange rates]:file:_files' \
    '--result[print the value of the entry function]' \
    '-i[stop at the first error]' \
    '-s[the longest name]:length: ' \
    '--max-string=[the longest string literal]:length: ' \
    '--max-digits=[the longest number literal]:length: ' \
    '--precision=[the decimal places of the currency dialect]:places: ' \
    '--dump=[show the result of one stage]:stage:(tokens tree ir asm)' \
    '--timeout=[stop a run that takes longer]:seconds: ' \
    '--max-memory=[stop a run whose values take more]:size: ' \
    '--sandbox[deny the program every file]' \
    '--check[with fmt, list what would change]' \
    '(- *)'{-h,--help}'[show the usage]' \
    '(- *)--version[show the version]' \
    '1: :{_alternative "commands:command:(check fmt repl lsp ui)" "files:program:_files"}' \
    '*:file:_files'
