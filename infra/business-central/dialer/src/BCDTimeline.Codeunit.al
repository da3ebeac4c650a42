namespace BCDialer.Companion;

using System.Utilities;

codeunit 71502 "BCD Timeline"
{
    Access = Internal;
    InherentEntitlements = X;
    InherentPermissions = X;

    var
        NoAppUrlErr: Label 'An administrator must first enter the App URL on the bc-dialer Setup page.';

    /// <summary>Opens a record's timeline in the app, which decides what this user may see.</summary>
    procedure Open(RecordType: Text; Number: Code[20])
    var
        Setup: Record "BCD Setup";
        Uri: Codeunit Uri;
    begin
        if not Setup.Get() then
            Error(NoAppUrlErr);
        if Setup."App URL" = '' then
            Error(NoAppUrlErr);
        Hyperlink(Setup."App URL".TrimEnd('/') + '/timeline/' + RecordType + '/' + Uri.EscapeDataString(Number));
    end;
}
