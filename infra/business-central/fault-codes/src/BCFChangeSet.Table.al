namespace BCDialer.FaultCodes;

/// <summary>One row for each applied run. The highest revision is the one the next run must start from.</summary>
table 71601 "BCF Change Set"
{
    Caption = 'Fault Code Change Set';
    DataClassification = SystemMetadata;
    // The code lists show the time of the last row to every user.
    InherentEntitlements = RX;
    InherentPermissions = RX;

    fields
    {
        field(1; Revision; Integer) { Caption = 'Revision'; }
        field(2; "Run Id"; Text[50]) { Caption = 'Run Id'; }
        field(3; "Base Revision"; Integer) { Caption = 'Base Revision'; }
        field(4; "Applied At"; DateTime) { Caption = 'Applied At'; }
    }

    keys
    {
        key(PrimaryKey; Revision) { Clustered = true; }
        key(Run; "Run Id") { Unique = true; }
        key(Applied; "Applied At") { }
    }
}
