namespace Microsoft.Service.Maintenance;

page 5925 "Fault Areas"
{
    PageType = List;
    SourceTable = "Fault Area";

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
