namespace BCDialer.Companion;

/// <summary>POST makes one call's links on a customer exactly the given list.</summary>
page 71503 "BCD Call Links API"
{
    PageType = API;
    Caption = 'Call Links';
    APIPublisher = 'bcdialer';
    APIGroup = 'dialer';
    APIVersion = 'v1.0';
    EntityName = 'callLink';
    EntitySetName = 'callLinks';
    SourceTable = "BCD Linked Call";
    SourceTableTemporary = true;
    ODataKeyFields = "Customer Id";
    DelayedInsert = true;
    ModifyAllowed = false;
    DeleteAllowed = false;
    Extensible = false;

    layout
    {
        area(Content)
        {
            repeater(Records)
            {
                field(customerId; Rec."Customer Id") { }
                field(urlMarker; Rec."Url Marker") { }
                field(links; LinksJson) { }
            }
        }
    }

    trigger OnInsertRecord(BelowxRec: Boolean): Boolean
    var
        CallLinks: Codeunit "BCD Call Links";
    begin
        CallLinks.SetLinks(Rec."Customer Id", Rec."Url Marker", LinksJson);
        exit(true);
    end;

    var
        LinksJson: Text;
}
