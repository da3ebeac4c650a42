namespace Microsoft.Service.Maintenance;

page 5926 "Symptom Codes"
{
    PageType = List;
    SourceTable = "Symptom Code";

    layout
    {
        area(Content)
        {
            repeater(Control1)
            {
                field(Description; Rec.Description) { ApplicationArea = Service; }
            }
        }
    }
}
