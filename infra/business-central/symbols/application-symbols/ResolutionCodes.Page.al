namespace Microsoft.Service.Maintenance;

page 5928 "Resolution Codes"
{
    PageType = List;
    SourceTable = "Resolution Code";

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
