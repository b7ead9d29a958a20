# cmake -D NAME=<symbol> -D INPUT=<text file> -D OUTPUT=<C file> -P EmbedFile.cmake
# Writes a text file as a C string. It is spelled as an array, since C99 promises string literals
# of only 4095 characters.
file(READ "${INPUT}" hex HEX)
string(REGEX REPLACE "(................................)" "\\1\n" lines "${hex}")
string(REGEX REPLACE "([0-9a-f][0-9a-f])" "'\\\\x\\1'," characters "${lines}")
file(WRITE "${OUTPUT}" "extern const char ${NAME}[];\nconst char ${NAME}[] = {\n${characters}0};\n")
