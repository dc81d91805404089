# A reader for the JSON that dehn prints, since GAP's core has none. `null` becomes fail.

DEHN.escapes := rec( b := "\b", f := "\014", n := "\n", r := "\r", t := "\t",
                     ("\"") := "\"", ("\\") := "\\", ("/") := "/" );

DEHN.ParseJson := function( text )
  local at, Refuse, Peek, Take, Escape, Text, Numeral, Items, Value, value;
  at := 1;

  Refuse := function()
    ErrorNoReturn( "the program's output is not JSON, at byte ", at );
  end;

  Peek := function()
    while at <= Length( text ) and text[at] in " \t\r\n" do at := at + 1; od;
    if at > Length( text ) then Refuse(); fi;
    return text[at];
  end;

  Take := function( token )
    local last;
    Peek();
    last := at + Length( token ) - 1;
    if last > Length( text ) or text{ [ at .. last ] } <> token then return false; fi;
    at := last + 1;
    return true;
  end;

  Escape := function()
    local sign, digits;
    if at >= Length( text ) then Refuse(); fi;
    sign := [ text[ at + 1 ] ];
    at := at + 2;
    if IsBound( DEHN.escapes.( sign ) ) then return DEHN.escapes.( sign ); fi;
    if sign <> "u" or at + 3 > Length( text ) then Refuse(); fi;
    digits := text{ [ at .. at + 3 ] };
    if not ForAll( digits, c -> c in "0123456789abcdefABCDEF" ) then Refuse(); fi;
    at := at + 4;
    return Encode( Unicode( [ IntHexString( digits ) ] ), "UTF-8" );
  end;

  Text := function()
    local result, start;
    if not Take( "\"" ) then Refuse(); fi;
    result := "";
    while true do
      start := at;
      while at <= Length( text ) and text[at] <> '"' and text[at] <> '\\' do at := at + 1; od;
      Append( result, text{ [ start .. at - 1 ] } );
      if Take( "\"" ) then return result; fi;
      Append( result, Escape() );
    od;
  end;

  Numeral := function()
    local start, digits, number;
    start := at;
    while at <= Length( text ) and text[at] in "0123456789+-.eE" do at := at + 1; od;
    digits := text{ [ start .. at - 1 ] };
    if not ForAny( digits, IsDigitChar ) then Refuse(); fi;
    number := Int( digits );
    if number = fail then number := Float( digits ); fi;
    if IsBool( number ) then Refuse(); fi;
    return number;
  end;

  Items := function( closing, Item )
    if Take( closing ) then return; fi;
    repeat Item(); until not Take( "," );
    if not Take( closing ) then Refuse(); fi;
  end;

  Value := function()
    local result;
    if Peek() = '"' then
      return Text();
    elif Peek() in "-0123456789" then
      return Numeral();
    elif Take( "[" ) then
      result := [];
      Items( "]", function() Add( result, Value() ); end );
      return result;
    elif Take( "{" ) then
      result := rec();
      Items( "}", function()
        local key;
        key := Text();
        if not Take( ":" ) then Refuse(); fi;
        result.( key ) := Value();
      end );
      return result;
    elif Take( "true" ) then
      return true;
    elif Take( "false" ) then
      return false;
    elif Take( "null" ) then
      return fail;
    fi;
    Refuse();
  end;

  value := Value();
  if at <= Length( text ) then Refuse(); fi;
  return value;
end;

DEHN.ParseJsonLines := text -> List( SplitString( text, "", "\r\n" ), DEHN.ParseJson );
