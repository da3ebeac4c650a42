namespace BCDialer.Companion;

/// <summary>Where this company's bc-dialer runs. Every user may read it, so the card actions need no permission set.</summary>
table 71502 "BCD Setup"
{
    Caption = 'bc-dialer Setup';
    DataClassification = SystemMetadata;
    Access = Internal;
    InherentEntitlements = RX;
    InherentPermissions = RX;

    fields
    {
        field(1; "Primary Key"; Code[10]) { Caption = 'Primary Key'; }
        field(2; "App URL"; Text[250])
        {
            Caption = 'App URL';
            ToolTip = 'Specifies the address of the bc-dialer app that the Calls and emails action opens.';
            ExtendedDatatype = URL;

            trigger OnValidate()
            begin
                if ("App URL" <> '') and not LowerCase("App URL").StartsWith('https://') then
                    FieldError("App URL", NotHttpsErr);
            end;
        }
    }

    keys
    {
        key(PrimaryKey; "Primary Key") { Clustered = true; }
    }

    var
        NotHttpsErr: Label 'must start with https://';
}
