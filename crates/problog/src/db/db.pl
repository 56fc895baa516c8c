% Facts from CSV files and SQLite databases.

csv_load(File, Name) :- forall('$csv_table'(File, Name, Table), '$load_table'(Table)).
sqlite_load(File) :- forall('$sqlite_table'(File, Table), '$load_table'(Table)).

'$load_table'(table(Name, Arity, Facts)) :-
    dynamic(Name/Arity),
    forall(member(Fact, Facts), assertz(Fact)).
