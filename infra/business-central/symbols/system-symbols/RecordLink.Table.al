namespace System.Environment.Configuration;

table 2000000068 "Record Link"
{
    DataClassification = CustomerContent;

    fields
    {
        field(1; "Link ID"; Integer) { AutoIncrement = true; }
        field(2; "Record ID"; RecordId) { }
        field(3; URL1; Text[2048]) { }
        field(7; Description; Text[250]) { }
        field(8; Type; Option) { OptionMembers = Link,Note; }
        field(12; Company; Text[30]) { }
    }

    keys
    {
        key(Key1; "Link ID") { Clustered = true; }
        key(Key2; "Record ID") { }
        key(Key3; Company, "Record ID") { }
    }
}
