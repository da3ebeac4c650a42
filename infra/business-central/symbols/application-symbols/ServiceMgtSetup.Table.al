namespace Microsoft.Service.Setup;

table 5911 "Service Mgt. Setup"
{
    fields
    {
        field(1; "Primary Key"; Code[10]) { }
    }

    keys
    {
        key(Key1; "Primary Key") { Clustered = true; }
    }
}
