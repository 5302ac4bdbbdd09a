module syntaxcheck

go 1.27
