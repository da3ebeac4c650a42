namespace System.Utilities;

codeunit 3060 Uri
{
    procedure EscapeDataString(TextToEscape: Text): Text
    begin
    end;
}
