namespace BCDialer.FaultCodes;

/// <summary>Active comes first, so that existing records stay usable until the first sync.</summary>
enum 71600 "BCF Status"
{
    Caption = 'Status';
    Extensible = false;

    value(0; Active) { Caption = 'Active'; }
    value(1; Inactive) { Caption = 'Inactive'; }
}
