namespace BCDialer.Companion;

/// <summary>A call whose links are being written. A row lives only inside that transaction, as its lock.</summary>
table 71501 "BCD Linked Call"
{
    Caption = 'bc-dialer Linked Call';
    DataClassification = SystemMetadata;
    Access = Internal;

    fields
    {
        field(1; "Customer Id"; Guid) { Caption = 'Customer Id'; }
        field(2; "Url Marker"; Text[250]) { Caption = 'URL Marker'; }
    }

    keys
    {
        key(PrimaryKey; "Customer Id", "Url Marker") { Clustered = true; }
    }
}
