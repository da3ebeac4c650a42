namespace Microsoft.Service.Maintenance;

page 5927 "Fault Codes"
{
    PageType = List;
    SourceTable = "Fault Code";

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
