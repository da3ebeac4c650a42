namespace BCDialer.Companion;

/// <summary>Which customer each request key created. It holds no name, number or address.</summary>
table 71500 "BCD Customer Request"
{
    Caption = 'bc-dialer Customer Request';
    DataClassification = SystemMetadata;
    Access = Internal;

    fields
    {
        field(1; "Request Key"; Guid) { Caption = 'Request Key'; }
        field(2; "Customer Id"; Guid) { Caption = 'Customer Id'; }
    }

    keys
    {
        key(PrimaryKey; "Request Key") { Clustered = true; }
    }
}
