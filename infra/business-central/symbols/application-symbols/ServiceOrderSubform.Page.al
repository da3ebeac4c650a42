namespace Microsoft.Service.Document;

page 5902 "Service Order Subform"
{
    PageType = ListPart;
    SourceTable = "Service Item Line";

    layout
    {
        area(Content)
        {
            repeater(Control1)
            {
                field("Fault Area Code"; Rec."Fault Area Code") { ApplicationArea = Service; }
                field("Symptom Code"; Rec."Symptom Code") { ApplicationArea = Service; }
                field("Fault Code"; Rec."Fault Code") { ApplicationArea = Service; }
                field("Resolution Code"; Rec."Resolution Code") { ApplicationArea = Service; }
            }
        }
    }
}
